import fs from "node:fs";
import path from "node:path";
import type { SyncRecord } from "../decide/record.ts";
import { discard, remove } from "../system/atomic.ts";
import { isRealName, namesIn, statsOf } from "../system/files.ts";
import { digestOf } from "../system/digest.ts";
import { DAY, makePrivateFolder, storedPath } from "./folder.ts";
import { parseRecord, printRecord, type StoredRecord } from "./record-format.ts";

const LOCK = ".lock";
const MOST_ORPHANS = 100;
const ORPHAN_DAYS = 90;

/** One file for each pair. A record is a cache, so a failure to read or write one is no failure of the run. */
export class Records {
  readonly #folder: string;
  readonly #root: string;
  #last: { readonly file: string; readonly place: string } | undefined;
  #orphans: StoredRecord[] | undefined;

  constructor(folder: string, root: string) {
    this.#folder = folder;
    this.#root = root;
  }

  /** `file` is the pair's first file, with no symbolic link in its path. */
  placeOf(file: string): string {
    if (this.#last?.file !== file)
      this.#last = { file, place: this.#folder + path.sep + digestOf(this.#relative(file)) };
    return this.#last.place;
  }

  lockOf(file: string): string {
    return `${this.placeOf(file)}${LOCK}`;
  }

  read(file: string): SyncRecord | undefined {
    return this.#readAt(this.placeOf(file))?.record;
  }

  /** When the pair's record was written. */
  timeOf(file: string): number {
    return statsOf(this.placeOf(file))?.mtimeMs ?? 0;
  }

  twinsOf(file: string): string[] {
    const twins = fs.existsSync(this.#folder) ? this.#readAt(this.placeOf(file))?.twins : undefined;
    return twins?.map((twin) => path.resolve(this.#root, twin)) ?? [];
  }

  write({ file, twins, record }: StoredRecord, keep: "inputs" | "outputs too"): void {
    const place = this.placeOf(file);
    const text = printRecord(
      { file: this.#relative(file), twins: twins.map((twin) => this.#relative(twin)), record },
      keep,
    );
    try {
      // The old file may be an undo copy too. A record that is cut short fails its digest, so no rename is needed.
      if (fs.existsSync(place)) remove(place);
      else makePrivateFolder(this.#folder);
      fs.writeFileSync(place, text);
    } catch {
      discard(place);
    }
  }

  /** Puts an earlier version of a pair's record back, under the names that its files have now. */
  restore(text: string, [file = "", ...twins]: readonly string[]): void {
    const record = parseRecord(text)?.record;
    if (record) this.write({ file, twins, record }, "outputs too");
    else this.remove(file);
  }

  remove(file: string): void {
    discard(this.placeOf(file));
  }

  /** The latest records of pairs that are gone, or whose texts are, and so may have been renamed. Old ones are removed on the way. */
  orphans(): readonly StoredRecord[] {
    if (this.#orphans) return this.#orphans;
    const found: { stored: StoredRecord; time: number }[] = [];
    for (const name of namesIn(this.#folder)) {
      if (name.endsWith(LOCK)) continue;
      const place = path.join(this.#folder, name);
      const [stored, time] = [this.#readAt(place), statsOf(place)?.mtimeMs ?? 0];
      const file = stored && path.resolve(this.#root, stored.file);
      const twins = stored?.twins.map((twin) => path.resolve(this.#root, twin)) ?? [];
      if (file && isRealName(file) && (twins.length === 0 || twins.some(statsOf))) continue;
      if (Date.now() - time > ORPHAN_DAYS * DAY) discard(place);
      else if (file) found.push({ stored: { ...stored, file, twins }, time });
    }
    found.sort((a, b) => b.time - a.time);
    return (this.#orphans = found.slice(0, MOST_ORPHANS).map(({ stored }) => stored));
  }

  #readAt(place: string): StoredRecord | undefined {
    try {
      return fs.existsSync(place) ? parseRecord(fs.readFileSync(place, "utf8")) : undefined;
    } catch {
      return undefined;
    }
  }

  #relative(file: string): string {
    return storedPath(this.#root, file);
  }
}
