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
    def has(signature):
        query = "SELECT 1 FROM nbsignatures WHERE algorithm = 'sha256' AND signature = ?"
        return database.execute(query, [signature]).fetchone()
    for to, *sources in map(str.split, sys.stdin.readlines()):
        if all(map(has, sources)) and not has(to):
            database.execute("""
                INSERT INTO nbsignatures (algorithm, signature, last_seen)
                SELECT 'sha256', ?, max(last_seen) FROM nbsignatures""", [to])`;

/** The signature `to` is to be trusted if `from` is, and each of `sources`. */
export interface TrustStep {
  readonly from: string;
  readonly to: string;
  readonly sources: readonly string[];
}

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

  /**
   * If the first notebook is trusted, and each signature of `sources`, so will the second be after `save`. Both are in
   * UTF-8. Returns the signature of the first.
   */
  passOn(before: Uint8Array, after: () => Uint8Array, sources: readonly string[] = []): string | undefined {
    if (!this.#secret) return undefined;
    // Python gets ready while the run goes on.
    this.#writer ??= startWriter(this.#database, this.#onPath());
    if (!this.#writer) return undefined;
    const { from, to } = signaturesOfVersions(before, after(), this.#secret);
    this.#writer.input.write(`${[to, from, ...sources].join(" ")}\n`);
    return from;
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
