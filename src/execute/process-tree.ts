import fs from "node:fs";
import { execaSync } from "execa";

/**
 * The processes that `pid` started, and theirs. Killing its group would miss some: IPython's `!command` and
 * bash_kernel's shell each get a session of their own.
 */
export function descendantsOf(pid: number): number[] {
  if (process.platform === "win32") return [];
  const parents = process.platform === "linux" ? parentsInProc() : parentsFromPs();
  const found = new Set([pid]);
  for (const parent of found) for (const [child, its] of parents) if (its === parent) found.add(child);
  return [...found].slice(1);
}

/** Kills the process group that `leader` leads, and `others`. On Windows, the tree below `leader`. */
export function killTree(leader: number, others: readonly number[]): void {
  if (process.platform === "win32") {
    execaSync("taskkill", ["/pid", String(leader), "/t", "/f"], { reject: false });
    return;
  }
  for (const pid of [-leader, ...others]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
}

type Parents = (readonly [child: number, parent: number])[];

function parentsInProc(): Parents {
  return fs.readdirSync("/proc").flatMap((name) => {
    if (!/^\d+$/.test(name)) return [];
    try {
      // "pid (command) state parent ...", where the command may hold spaces and brackets.
      const stat = fs.readFileSync(`/proc/${name}/stat`, "latin1");
      return [[Number(name), Number(stat.slice(stat.lastIndexOf(")")).split(" ")[2])] as const];
    } catch {
      return [];
    }
  });
}

function parentsFromPs(): Parents {
  const listed = execaSync("ps", ["-A", "-o", "pid=", "-o", "ppid="], { reject: false });
  const rows = listed.failed ? [] : [...listed.stdout.matchAll(/^ *(\d+) +(\d+)/gm)];
  return rows.map(([, child, parent]) => [Number(child), Number(parent)] as const);
}
