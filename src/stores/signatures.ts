// Jupyter trusts a notebook whose signature, made with the user's secret, stands in its SQLite database.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { programIn } from "../system/find-program.ts";
import { jupyterFolders } from "../system/jupyter-folders.ts";
import { IS_WINDOWS } from "../system/platform.ts";
import { PYTHON_SCRIPTS } from "../system/python-launcher.ts";
import { signaturesOfVersions } from "./signature.ts";

const DATABASE = "nbsignatures.db";
const SECRET = "notebook_secret";
const TIME_LIMIT_MS = 20_000;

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

export class Signatures {
  readonly #database: string;
  readonly #secret: Buffer | undefined;
  readonly #env: NodeJS.ProcessEnv;
  readonly #passed: { readonly from: string; readonly to: string }[] = [];

  constructor(env: NodeJS.ProcessEnv) {
    const folder = jupyterFolders(env).user;
    this.#database = path.join(folder, DATABASE);
    this.#secret = fs.existsSync(this.#database) ? secretIn(folder) : undefined;
    this.#env = env;
  }

  /** False on a machine where Jupyter has never trusted a notebook. */
  exist(): boolean {
    return this.#secret !== undefined;
  }

  /** If the first notebook is trusted, so will the second be after `save`. Both are in UTF-8. */
  passOn(before: Uint8Array, after: () => Uint8Array): void {
    if (this.#secret) this.#passed.push(signaturesOfVersions(before, after(), this.#secret));
  }

  /** `onPath` are the folders in which Python may be looked for. If this fails, Jupyter only asks for trust again. */
  save(onPath: readonly string[]): void {
    const lines = this.#passed.splice(0).map(({ from, to }) => `${from} ${to}\n`);
    if (lines.length === 0) return;
    const folders = [PYTHON_SCRIPTS ?? "", ...onPath].filter((folder) => path.isAbsolute(folder));
    const python = programIn(folders, IS_WINDOWS ? "python.exe" : "python3");
    // execa takes longer to load than this takes to run.
    const options = { input: lines.join(""), env: this.#env, timeout: TIME_LIMIT_MS, windowsHide: true };
    if (python) spawnSync(python, ["-I", "-S", "-c", PASS_ON, this.#database], options);
  }
}

function secretIn(folder: string): Buffer | undefined {
  try {
    return fs.readFileSync(path.join(folder, SECRET));
  } catch {
    return undefined;
  }
}
