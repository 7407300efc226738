// Each run that writes has a folder: copies of the files that it replaced, and a journal of one JSON value a line.
// The folder is called TIME-PID while the run lasts, and TIME-PID-BYTES afterwards.
import fs from "node:fs";
import path from "node:path";
import { isRunning } from "../system/processes.ts";
import { discard, temporaryBeside } from "../system/atomic.ts";
import { statsOf } from "../system/files.ts";

export const UNDO_LIMITS = { days: 14, runs: 200, bytes: 512 * 2 ** 20 } as const;
const VERSION = 1;
const JOURNAL = "journal";
const RUN_NAME = /^(\d{15})-(\d+)(?:-(\d+))?$/;

/** One write. Paths are absolute here; the journal holds them relative to the store's root, which may be moved. */
export interface Kept {
  readonly file: string;
  /** What the write replaced. Undefined if it created the file. */
  readonly copy: string | undefined;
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
  readonly pair?: readonly string[];
  readonly isRecord?: boolean;
}

export class UndoStore {
  readonly #folder: string;
  readonly #root: string;
  #run: { readonly folder: string; readonly journal: number } | undefined;
  #copies = 0;
  #bytes = 0;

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

  /** Call it just before `file` is replaced, created or removed. */
  keep(file: string, { pair, isRecord }: Pick<Kept, "pair" | "isRecord">): void {
    const stats = statsOf(file);
    const copy = stats && String(this.#copies++);
    if (stats && copy) {
      linkOrCopy(file, stats, this.#open().folder + path.sep + copy);
      this.#bytes += stats.size;
    }
    this.#note({ file: this.#relative(file), copy, pair: pair.map((each) => this.#relative(each)), isRecord });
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
    return this.#names().flatMap((name) => {
      const writes = this.#journal(name).flatMap(({ file, copy, pair = [], isRecord = false }): Kept[] => {
        if (typeof file !== "string") return [];
        const absolute = (each: string): string => path.resolve(this.#root, each);
        return [
          {
            file: absolute(file),
            copy: copy && path.join(this.#folder, name, copy),
            pair: pair.map(absolute),
            isRecord,
          },
        ];
      });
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
      fs.renameSync(run.folder, `${run.folder}-${this.#bytes}`);
      this.#prune();
    } catch {
      // Another run is tidying at the same time, and the next will finish.
    }
  }

  /** Once another run has written, further writes must count as later than its own. */
  closeIfOvertaken(): void {
    if (this.#run && this.#names()[0] !== path.basename(this.#run.folder)) this.close();
  }

  #prune(): void {
    let total = 0;
    for (const [rank, name] of this.#names().entries()) {
      const [, time, pid, bytes] = RUN_NAME.exec(name) ?? [];
      const folder = path.join(this.#folder, name);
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
    this.#bytes = 0;
    this.#run = { folder, journal: fs.openSync(path.join(folder, JOURNAL), "a") };
    this.#note({ version: VERSION });
    return this.#run;
  }

  #note(line: Line): void {
    fs.writeFileSync(this.#open().journal, `${JSON.stringify(line)}\n`, "utf8");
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

/** A hard link costs nothing, and also catches what an editor writes to the old file in the last moment. */
function linkOrCopy(file: string, { nlink }: fs.Stats, copy: string): void {
  try {
    if (nlink === 1) return fs.linkSync(file, copy);
  } catch {
    // The store is on another file system, or on one without links.
  }
  fs.copyFileSync(file, copy);
}

function sizeOf(folder: string): number {
  return fs.readdirSync(folder).reduce((sum, name) => sum + (statsOf(path.join(folder, name))?.size ?? 0), 0);
}
