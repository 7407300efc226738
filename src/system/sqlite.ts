// Jupyter may have its database open, so only SQLite itself, with its own locks, may write to it.
import { spawnSync } from "node:child_process";
import { programOnPath } from "./find-program.ts";

const IN_NODE = `const db = new (require("node:sqlite").DatabaseSync)(process.argv[1]);
db.exec("PRAGMA busy_timeout = 5000;" + require("node:fs").readFileSync(0, "utf8"));`;
const IN_PYTHON = "import sqlite3, sys; sqlite3.connect(sys.argv[1]).executescript(sys.stdin.read())";

/** Runs the statements with the first SQLite that the machine has: Node's, its own command, or Python's. */
export function runSql(database: string, statements: string, env: NodeJS.ProcessEnv): boolean {
  const hasOwn = process.getBuiltinModule !== undefined && parseInt(process.versions.node, 10) >= 22;
  const ways: [program: string | undefined, ...args: string[]][] = [
    [hasOwn ? process.execPath : undefined, "-e", IN_NODE],
    [programOnPath("sqlite3", env), "-bail", "-cmd", ".timeout 5000"],
    [programOnPath("python3", env), "-I", "-S", "-c", IN_PYTHON],
    [programOnPath("python", env), "-I", "-S", "-c", IN_PYTHON],
  ];
  for (const [program, ...args] of ways) {
    if (program === undefined) continue;
    // execa takes longer to load than the statements take to run.
    const options = { input: statements, env, timeout: 20_000, windowsHide: true };
    if (spawnSync(program, [...args, database], options).status === 0) return true;
  }
  return false;
}
