import fs from "node:fs";
import path from "node:path";
import type { SyncRecord } from "../sync/policy/record.ts";
import { discard, temporaryBeside } from "./atomic.ts";
import { statsOf } from "./files.ts";
import { digestOf, parseRecord, printRecord, type StoredRecord } from "./record-format.ts";

const MOST_ORPHANS = 100;
const ORPHAN_DAYS = 90;

/** One file for each pair. A record is a cache, so a failure to read or write one is no failure of the run. */
export class Records {
  readonly #folder: string;
  readonly #root: string;
  #orphans: StoredRecord[] | undefined;

  constructor(folder: string, root: string) {
    this.#folder = folder;
    this.#root = root;
  }

  /** `file` is the pair's first file, with no symbolic link in its path. */
  placeOf(file: string): string {
    return path.join(this.#folder, digestOf(this.#relative(file)));
  }

  read(file: string): SyncRecord | undefined {
    return this.#readAt(this.placeOf(file))?.record;
  }

  write(file: string, record: SyncRecord, keep: "inputs" | "outputs too"): void {
    const place = this.placeOf(file);
    const temporary = temporaryBeside(place);
    const text = printRecord({ file: this.#relative(file), record }, keep);
    try {
      if (!statsOf(this.#folder)) fs.mkdirSync(this.#folder, { recursive: true });
      fs.writeFileSync(temporary, text);
      fs.renameSync(temporary, place);
    } catch {
      // An outdated record would be taken for the latest.
      for (const each of [temporary, place]) discard(each);
    }
  }

  remove(file: string): void {
    discard(this.placeOf(file));
  }

  /** The latest records of pairs that are gone, and so may have been renamed. Old ones are removed on the way. */
  orphans(): readonly StoredRecord[] {
    if (this.#orphans) return this.#orphans;
    const found: { stored: StoredRecord; time: number }[] = [];
    for (const name of statsOf(this.#folder)?.isDirectory() ? fs.readdirSync(this.#folder) : []) {
      const place = path.join(this.#folder, name);
      const [stored, time] = [this.#readAt(place), statsOf(place)?.mtimeMs ?? 0];
      const file = stored && path.resolve(this.#root, stored.file);
      if (file && statsOf(file)) continue;
      if (Date.now() - time > ORPHAN_DAYS * 86_400_000) discard(place);
      else if (file) found.push({ stored: { ...stored, file }, time });
    }
    found.sort((a, b) => b.time - a.time);
    return (this.#orphans = found.slice(0, MOST_ORPHANS).map(({ stored }) => stored));
  }

  #readAt(place: string): StoredRecord | undefined {
    try {
      return statsOf(place) && parseRecord(fs.readFileSync(place, "utf8"));
    } catch {
      return undefined;
    }
  }

  #relative(file: string): string {
    return file.startsWith(this.#root + path.sep) ? file.slice(this.#root.length + 1) : file;
  }
}
