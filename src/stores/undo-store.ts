// Each run that writes has a folder: copies of the files that it replaced, and a journal of one JSON value a line.
// The folder is called TIME-PID while the run lasts, and TIME-PID-BYTES afterwards.
// A flush serves one file. So that one can serve many copies, the journal also holds a spare of each small one.
import fs from "node:fs";
import path from "node:path";
import { isRunning } from "../system/processes.ts";
import { discard, flush, flushFile, temporaryBeside } from "../system/atomic.ts";
import { readFile, statsOf } from "../system/files.ts";
import { patientlyOnWindows } from "../system/patience.ts";

export const UNDO_LIMITS = { days: 14, runs: 200, bytes: 512 * 2 ** 20 } as const;
const VERSION = 1;
const JOURNAL = "journal";
/** Beyond these sizes, a copy's own flush costs less than a spare. */
const LARGEST_SPARE = 2 ** 19;
const LARGEST_JOURNAL = 64 * 2 ** 20;
const RUN_NAME = /^(\d{15})-(\d+)(?:-(\d+))?$/;

/** One write. Paths are absolute here; the journal holds them relative to the store's root, which may be moved. */
export interface Kept {
  readonly file: string;
  /** What the write replaced. Undefined if it created the file. */
  readonly copy: string | undefined;
  /** The same in base64, for after a power cut. */
  readonly spare?: string | undefined;
  /** The files of the pair that was written. */
  readonly pair: readonly string[];
  /** A sync record goes back together with its pair's files. */
  readonly isRecord: boolean;
}

export interface KeptRun {
  readonly id: string;
  readonly time: number;
  readonly writes: readonly Kept[];
}

interface Line {
  readonly version?: number;
  readonly isUndo?: boolean;
  readonly temporary?: string;
  readonly file?: string;
  readonly copy?: string;
  readonly spare?: string;
  /** A file whose write, noted above, was not made. */
  readonly withdrawn?: string;
  readonly pair?: readonly string[];
  readonly isRecord?: boolean;
}

export class UndoStore {
  readonly #folder: string;
  readonly #root: string;
  #run: { readonly folder: string; readonly journal: number } | undefined;
  #copies = 0;
  #bytes = 0;
  #journalBytes = 0;
  /** The copy of each file that was kept last. */
  readonly #latest = new Map<string, string | undefined>();

  constructor(folder: string, root: string) {
    this.#folder = folder;
    this.#root = root;
  }

  /** A temporary file's name, noted so that a later run can remove it if this one is killed. */
  temporaryFor(file: string): string {
    const temporary = temporaryBeside(file);
    this.#note({ temporary: this.#relative(temporary) });
    return temporary;
  }

  /** Call it before `file` is replaced, created or removed. Given its `content`, the copy is on disk after `flush`. */
  keep(file: string, { pair, isRecord }: Pick<Kept, "pair" | "isRecord">, content?: Uint8Array): void {
    const stats = statsOf(file);
    const copy = stats && String(this.#copies++);
    const place = copy && this.#open().folder + path.sep + copy;
    if (stats && place) {
      linkOrCopy(file, stats, place);
      this.#bytes += stats.size;
    }
    this.#latest.set(file, place);
    const line = { file: this.#relative(file), copy, pair: pair.map((each) => this.#relative(each)), isRecord };
    if (place && content) {
      if (this.#noteWithSpare(line, content)) return;
      flushFile(place);
    }
    this.#note(line);
  }

  flush(): void {
    if (this.#run) flush(this.#run.journal);
  }

  /** For a file that was kept and then left as it is. */
  withdraw(file: string): void {
    try {
      this.#note({ withdrawn: this.#relative(file) });
    } catch {
      // The copy stays, and restoring it would change nothing.
      return;
    }
    const copy = this.#latest.get(file);
    if (copy !== undefined) discard(copy);
  }

  /** Notes that this run takes another back. */
  noteUndo(): void {
    this.#note({ isUndo: true });
  }

  /** If the latest run was an undo in the pair that has this file: when it made its last write. */
  justUndone(file: string): number | undefined {
    const [latest] = this.#names();
    const lines = latest === undefined ? [] : this.#journal(latest);
    const isUndone =
      lines.some(({ isUndo }) => isUndo) && lines.some(({ pair }) => pair?.includes(this.#relative(file)));
    return latest !== undefined && isUndone ? statsOf(path.join(this.#folder, latest, JOURNAL))?.mtimeMs : undefined;
  }

  /** Newest first. */
  runs(): KeptRun[] {
    const absolute = (each: string): string => path.resolve(this.#root, each);
    return this.#names().flatMap((name) => {
      const writes: Kept[] = [];
      for (const { file, copy, spare, withdrawn, pair = [], isRecord = false } of this.#journal(name)) {
        const at = withdrawn ? writes.findLastIndex((kept) => kept.file === absolute(withdrawn)) : -1;
        if (at >= 0) writes.splice(at, 1);
        if (typeof file !== "string") continue;
        const place = copy && path.join(this.#folder, name, copy);
        writes.push({ file: absolute(file), copy: place, spare, pair: pair.map(absolute), isRecord });
      }
      const time = parseInt(name, 10);
      return writes.some(({ isRecord }) => !isRecord) ? [{ id: time.toString(36), time, writes }] : [];
    });
  }

  /** Ends the run, and removes the oldest runs beyond the limits. */
  close(): void {
    const run = this.#run;
    if (!run) return;
    this.#run = undefined;
    try {
      fs.closeSync(run.journal);
      fs.renameSync(run.folder, `${run.folder}-${this.#bytes + this.#journalBytes}`);
      this.#prune();
    } catch {
      // Another run is tidying at the same time, and the next will finish.
    }
  }

  /** Once another run has written, further writes must count as later than its own. */
  closeIfOvertaken(): void {
    if (this.#run && this.#names()[0] !== path.basename(this.#run.folder)) this.close();
  }

  /** False if there is no room for the spare. */
  #noteWithSpare(line: Line, content: Uint8Array): boolean {
    if (content.length > LARGEST_SPARE || this.#journalBytes > LARGEST_JOURNAL) return false;
    try {
      const spare = Buffer.from(content.buffer, content.byteOffset, content.length).toString("base64");
      // Base64 needs no escapes, and `JSON.stringify` would look for them in every byte.
      this.#append(`${JSON.stringify(line).slice(0, -1)},"spare":"${spare}"}`);
      return true;
    } catch {
      return false;
    }
  }

  #prune(): void {
    let total = 0;
    for (const [rank, name] of this.#names().entries()) {
      const [, time, pid, bytes] = RUN_NAME.exec(name) ?? [];
      const folder = this.#folder + path.sep + name;
      const isOld = Date.now() - Number(time) > UNDO_LIMITS.days * 86_400_000;
      if (bytes === undefined && !isOld && isRunning(Number(pid))) continue;
      if (bytes === undefined) this.#removeTemporaries(name);
      const size = bytes === undefined ? sizeOf(folder) : Number(bytes);
      total += size;
      const isKept = rank === 0 || (!isOld && rank < UNDO_LIMITS.runs && total <= UNDO_LIMITS.bytes);
      if (!isKept) fs.rmSync(folder, { recursive: true, force: true });
      else if (bytes === undefined) fs.renameSync(folder, `${folder}-${size}`);
    }
  }

  #removeTemporaries(name: string): void {
    for (const { temporary } of this.#journal(name)) if (temporary) discard(path.resolve(this.#root, temporary));
  }

  #open(): { readonly folder: string; readonly journal: number } {
    if (this.#run) return this.#run;
    // Later than every run so far, even if the clock was set back.
    const time = Math.max(Date.now(), parseInt(this.#names()[0] ?? "0", 10) + 1);
    const folder = path.join(this.#folder, `${String(time).padStart(15, "0")}-${process.pid}`);
    fs.mkdirSync(folder, { recursive: true });
    this.#bytes = this.#journalBytes = 0;
    this.#run = { folder, journal: fs.openSync(path.join(folder, JOURNAL), "a") };
    this.#note({ version: VERSION });
    return this.#run;
  }

  #note(line: Line): void {
    this.#append(JSON.stringify(line));
  }

  #append(json: string): void {
    const { folder, journal } = this.#open();
    const bytes = Buffer.from(`${json}\n`);
    try {
      fs.writeFileSync(journal, bytes);
    } catch (error) {
      // Half a line would spoil the next one.
      fs.truncateSync(path.join(folder, JOURNAL), this.#journalBytes);
      throw error;
    }
    this.#journalBytes += bytes.length;
  }

  #names(): string[] {
    const names = statsOf(this.#folder)?.isDirectory() ? fs.readdirSync(this.#folder) : [];
    return names
      .filter((name) => RUN_NAME.test(name))
      .sort()
      .reverse();
  }

  /** A line that was cut off is passed over, and so is a journal of another version. */
  #journal(name: string): Line[] {
    const file = path.join(this.#folder, name, JOURNAL);
    const lines = (statsOf(file) ? fs.readFileSync(file, "utf8") : "").split("\n").flatMap((line): Line[] => {
      try {
        return [{ ...(JSON.parse(line) as Line) }];
      } catch {
        return [];
      }
    });
    return lines[0]?.version === VERSION ? lines : [];
  }

  #relative(file: string): string {
    return file.startsWith(this.#root + path.sep) ? file.slice(this.#root.length + 1) : file;
  }
}

/** What a write replaced. Undefined if that is gone, or if the write created the file. */
export function contentOf({ copy, spare }: Kept): Uint8Array | undefined {
  const bytes = copy === undefined ? undefined : readFile(copy)?.bytes;
  if (typeof spare !== "string") return bytes;
  // A power cut leaves a file short, or with zeros in it. A copy that differs otherwise has an editor's last save.
  const whole = Buffer.from(spare, "base64");
  return bytes?.some((byte, at) => byte !== 0 && byte !== whole[at]) ? bytes : whole;
}

/** A hard link costs nothing, and also catches what an editor writes to the old file in the last moment. */
function linkOrCopy(file: string, { nlink }: fs.Stats, copy: string): void {
  try {
    if (nlink === 1) return fs.linkSync(file, copy);
  } catch {
    // The store is on another file system, or on one without links.
  }
  patientlyOnWindows(() => fs.copyFileSync(file, copy));
}

function sizeOf(folder: string): number {
  return fs.readdirSync(folder).reduce((sum, name) => sum + (statsOf(path.join(folder, name))?.size ?? 0), 0);
}
