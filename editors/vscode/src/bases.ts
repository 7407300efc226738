import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { bytesOf } from "./stamps.ts";

const FORMAT = 1;

/** The bases of the tabs with unsaved edits. VS Code brings such a tab back after a restart, and it needs its base then. */
export class Bases {
  readonly #folder: string;

  constructor(storage: string) {
    this.#folder = path.join(storage, `bases-${FORMAT}`);
  }

  read(file: string): string | undefined {
    return bytesOf(this.#placeOf(file))?.toString();
  }

  /** With no base, forgets the file's. */
  keep(file: string, base: string | undefined): void {
    if (base === undefined) return fs.rmSync(this.#placeOf(file), { force: true });
    fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(this.#placeOf(file), base, { mode: 0o600 });
  }

  #placeOf(file: string): string {
    return path.join(this.#folder, createHash("sha256").update(file).digest("hex"));
  }
}
