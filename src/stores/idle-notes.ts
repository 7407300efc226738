import fs from "node:fs";
import path from "node:path";
import { discard, rename, temporaryBeside } from "../system/atomic.ts";

const VERSION = 1;

export interface IdleNote {
  readonly files: readonly string[];
  /** What a command that lists pairs had for this one. */
  readonly row?: unknown;
  /** Of the two above, and of all that the run went by. */
  readonly digest: string;
}

/**
 * The pairs that one command has found idle, each under the file by which it was found. This is a cache, so a failure
 * to read or write it is no failure of the run.
 */
export class IdleNotes {
  readonly #file: string;
  readonly #notes: Map<string, IdleNote>;
  #hasNews = false;

  constructor(gitDir: string, command: string) {
    this.#file = path.join(gitDir, "nbpair", `idle-${command}.json`);
    this.#notes = notesIn(this.#file);
  }

  get(file: string): IdleNote | undefined {
    return this.#notes.get(file);
  }

  set(file: string, note: IdleNote): void {
    this.#notes.set(file, note);
    this.#hasNews = true;
  }

  /** It makes no folder, so `check` and `status` leave no trace in a clone where nbpair has never written. */
  save(): void {
    if (!this.#hasNews) return;
    const notes = [...this.#notes].filter(([file]) => fs.existsSync(file));
    const temporary = temporaryBeside(this.#file);
    try {
      fs.writeFileSync(temporary, JSON.stringify({ version: VERSION, notes }), { mode: 0o600 });
      rename(temporary, this.#file);
    } catch {
      discard(temporary);
    }
  }
}

function notesIn(file: string): Map<string, IdleNote> {
  try {
    const { version, notes } = JSON.parse(fs.readFileSync(file, "utf8")) as {
      version: number;
      notes: [string, IdleNote][];
    };
    return new Map(
      version === VERSION ? notes.filter(([, { files }]) => files.every((each) => path.isAbsolute(each))) : [],
    );
  } catch {
    return new Map();
  }
}
