// Jupyter trusts a notebook whose signature, made with the user's secret, stands in its SQLite database.
import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Writable } from "node:stream";
import { programIn } from "../system/find-program.ts";
import { jupyterFolders } from "../system/jupyter-folders.ts";
import { IS_WINDOWS } from "../system/platform.ts";
import { PYTHON_SCRIPTS } from "../system/python-launcher.ts";
import { signaturesOfVersions } from "./signature.ts";

const DATABASE = "nbsignatures.db";
const SECRET = "notebook_secret";

/** Jupyter may have its database open, so only SQLite itself may write to it. Whoever has Jupyter has Python's. */
const PASS_ON = `
import sqlite3, sys
with sqlite3.connect(sys.argv[1]) as database:
    database.executemany("""
        INSERT INTO nbsignatures (algorithm, signature, last_seen)
        SELECT 'sha256', :to, (SELECT max(last_seen) FROM nbsignatures)
        WHERE EXISTS (SELECT 1 FROM nbsignatures WHERE algorithm = 'sha256' AND signature = :from)
        AND NOT EXISTS (SELECT 1 FROM nbsignatures WHERE algorithm = 'sha256' AND signature = :to)
    """, [dict(zip(["from", "to"], line.split())) for line in sys.stdin])`;

export type Notary = Pick<Signatures, "exist" | "passOn">;

/** Python, waiting for the end of its input. */
interface Writer {
  readonly input: Writable;
  readonly ended: Promise<unknown>;
}

/** Where this fails, Jupyter only asks for trust again. */
export class Signatures {
  readonly #database: string;
  readonly #secret: Buffer | undefined;
  readonly #onPath: () => readonly string[];
  #writer: Writer | undefined;

  /** `onPath` gives the folders in which Python may be looked for. */
  constructor(env: NodeJS.ProcessEnv, onPath: () => readonly string[]) {
    const folder = jupyterFolders(env).user;
    this.#database = path.join(folder, DATABASE);
    this.#secret = fs.existsSync(this.#database) ? secretIn(folder) : undefined;
    this.#onPath = onPath;
  }

  /** False on a machine where Jupyter has never trusted a notebook. */
  exist(): boolean {
    return this.#secret !== undefined;
  }

  /** If the first notebook is trusted, so will the second be after `save`. Both are in UTF-8. */
  passOn(before: Uint8Array, after: () => Uint8Array): void {
    if (!this.#secret) return;
    // Python gets ready while the run goes on.
    this.#writer ??= startWriter(this.#database, this.#onPath());
    if (!this.#writer) return;
    const { from, to } = signaturesOfVersions(before, after(), this.#secret);
    this.#writer.input.write(`${from} ${to}\n`);
  }

  async save(): Promise<void> {
    this.#writer?.input.end();
    await this.#writer?.ended;
  }
}

function startWriter(database: string, onPath: readonly string[]): Writer | undefined {
  const folders = [PYTHON_SCRIPTS ?? "", ...onPath].filter((folder) => path.isAbsolute(folder));
  const python = programIn(folders, IS_WINDOWS ? "python.exe" : "python3");
  if (python === undefined) return undefined;
  // execa takes longer to load than this takes to run.
  const child = spawn(python, ["-I", "-S", "-c", PASS_ON, database], {
    stdio: ["pipe", "ignore", "ignore"],
    windowsHide: true,
  });
  return {
    input: child.stdin.on("error", () => {}),
    ended: new Promise((resolve) => child.on("exit", resolve).on("error", resolve)),
  };
}

function secretIn(folder: string): Buffer | undefined {
  try {
    return fs.readFileSync(path.join(folder, SECRET));
  } catch {
    return undefined;
  }
}
