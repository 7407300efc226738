// Each run that writes has a folder: copies of the files that it replaced, and a journal.
// The folder is called TIME-PID while the run lasts, and TIME-PID-BYTES afterwards.
import fs from "node:fs";
import path from "node:path";
import { isRunning } from "../system/processes.ts";
import { discard } from "../system/atomic.ts";
import { namesIn, readFile, statsOf } from "../system/files.ts";
import { type Move, pathAfter } from "../system/move-file.ts";
import { patientlyOnWindows } from "../system/patience.ts";
import { DAY, makePrivateFolder, storedPath } from "./folder.ts";
import { type Relocation, withPaths } from "./relocation.ts";
import { Journal, type Line, readJournal, readSpare, type Spare } from "./undo-journal.ts";

export const UNDO_LIMITS = { days: 14, runs: 200, bytes: 512 * 2 ** 20 } as const;
const JOURNAL = "journal";
/** Beyond these sizes, a copy's own flush costs less than a spare. */
const LARGEST_SPARE = 2 ** 19;
const LARGEST_JOURNAL = 64 * 2 ** 20;
const RUN_NAME = /^(\d{15})-(\d+)(?:-(\d+))?$/;

/** One write. Paths are absolute. */
export interface Kept {
  readonly file: string;
  /** What the write replaced. Undefined if it created the file. */
  readonly copy: string | undefined;
  /** The same again, for after a power cut. */
  readonly spare?: Spare | undefined;
  /** The files of the pair that was written. */
  readonly pair: readonly string[];
  /** A sync record goes back together with its pair's files. */
  readonly isRecord: boolean;
  /** Whether the pair has been moved since. The paths above are those that it has now. */
  readonly isMoved: boolean;
}

export interface KeptRun {
  readonly id: string;
  readonly time: number;
  readonly writes: readonly Kept[];
  readonly relocations: readonly Relocation[];
}

/** What `keep` is told about a write. */
export interface Keeping extends Pick<Kept, "pair" | "isRecord"> {
  /** The file that is to take its place. */
  readonly temporary?: string | undefined;
  /** What the file holds, if its copy must outlast a power cut. */
  readonly content?: Uint8Array | undefined;
}

interface OpenRun {
  readonly folder: string;
  readonly journal: Journal;
}

export class UndoStore {
  readonly #folder: string;
  readonly #root: string;
  #run: OpenRun | undefined;
  #copies = 0;
  #bytes = 0;
  /** The copy of each file that was kept last, and the file as it was then. */
  readonly #latest = new Map<string, { readonly copy: string | undefined; readonly stats: fs.Stats | undefined }>();

  constructor(folder: string, root: string) {
    this.#folder = folder;
    this.#root = root;
  }

  /** Call it before `file` is replaced, created or removed. Returns the files to flush first, if `content` is given. */
  keep(file: string, { pair, isRecord, temporary, content }: Keeping): string[] {
    const { folder, journal } = this.#open();
    const stats = statsOf(file);
    const copy = stats && String(this.#copies++);
    const place = copy && folder + path.sep + copy;
    if (stats && place) {
      linkOrCopy(file, stats, place);
      this.#bytes += stats.size;
    }
    this.#latest.set(file, { copy: place, stats });
    const line = {
      file: this.#relative(file),
      copy,
      temporary: temporary && this.#relative(temporary),
      pair: pair.map((each) => this.#relative(each)),
      isRecord,
    };
    if (place && content && notesWithSpare(journal, line, content)) return [journal.file];
    journal.note(line);
    return place && content ? [place, journal.file] : [];
  }

  /** The copy that `keep` has just made of a file, if it is that very file under a second name, and has been written since. */
  writtenSinceKept(file: string): string | undefined {
    const { copy, stats } = this.#latest.get(file) ?? {};
    const now = copy === undefined ? undefined : statsOf(copy);
    const isWritten = !!stats && now?.ino === stats.ino && (now.size !== stats.size || now.mtimeMs !== stats.mtimeMs);
    return isWritten ? copy : undefined;
  }

  /** For a file that was kept and then left as it is. */
  withdraw(file: string): void {
    try {
      this.#open().journal.note({ withdrawn: this.#relative(file) });
    } catch {
      // The copy stays, and restoring it would change nothing.
      return;
    }
    const copy = this.#latest.get(file)?.copy;
    if (copy !== undefined) discard(copy);
  }

  /** Call it once the files are moved. It has nothing to keep, so a failure only costs the undo of it. */
  noteMove(relocation: Relocation): void {
    try {
      this.#open().journal.note({ moved: withPaths(relocation, (file) => this.#relative(file)) });
    } catch {
      // Moving the files back does the same.
    }
  }

  /** Notes that this run takes another back. */
  noteUndo(): void {
    this.#open().journal.note({ isUndo: true });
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
    const laterMoves: Move[] = [];
    const now = (each: string): string => pathAfter(laterMoves, absolute(each));
    return this.#names().flatMap((name) => {
      const writes: Kept[] = [];
      const relocations: Relocation[] = [];
      for (const { file, copy, spare, withdrawn, moved, pair = [], isRecord = false } of this.#journal(name)) {
        if (moved) relocations.push(withPaths(moved, absolute));
        const at = withdrawn ? writes.findLastIndex((kept) => kept.file === now(withdrawn)) : -1;
        if (at >= 0) writes.splice(at, 1);
        if (typeof file !== "string") continue;
        const place = copy && path.join(this.#folder, name, copy);
        const isMoved = pair.some((each) => now(each) !== absolute(each));
        writes.push({ file: now(file), copy: place, spare, pair: pair.map(now), isRecord, isMoved });
      }
      laterMoves.unshift(...relocations.flatMap(({ moves }) => moves));
      const time = parseInt(name, 10);
      const didSomething = relocations.length > 0 || writes.some(({ isRecord }) => !isRecord);
      return didSomething ? [{ id: time.toString(36), time, writes, relocations }] : [];
    });
  }

  /** Ends the run, and removes the oldest runs beyond the limits. */
  close(): void {
    const run = this.#run;
    if (!run) return;
    this.#run = undefined;
    try {
      run.journal.close();
      fs.renameSync(run.folder, `${run.folder}-${this.#bytes + run.journal.length}`);
      this.prune();
    } catch {
      // Another run is tidying at the same time, and the next will finish.
    }
  }

  /** Once another run has written, further writes must count as later than its own. */
  closeIfOvertaken(): void {
    if (this.#run && this.#names()[0] !== path.basename(this.#run.folder)) this.close();
  }

  /** Removes the runs beyond the limits. Returns when the next one expires. */
  prune(): number {
    let [total, expiry] = [0, Infinity];
    for (const [rank, name] of this.#names().entries()) {
      const [, time, pid, bytes] = RUN_NAME.exec(name) ?? [];
      const folder = this.#folder + path.sep + name;
      const end = Number(time) + UNDO_LIMITS.days * DAY;
      const isOld = Date.now() > end;
      if (!isOld) expiry = end;
      if (bytes === undefined && !isOld && isRunning(Number(pid))) continue;
      if (bytes === undefined) this.#removeTemporaries(name);
      const size = bytes === undefined ? sizeOf(folder) : Number(bytes);
      total += size;
      const isKept = !isOld && (rank === 0 || (rank < UNDO_LIMITS.runs && total <= UNDO_LIMITS.bytes));
      if (!isKept) fs.rmSync(folder, { recursive: true, force: true });
      else if (bytes === undefined) fs.renameSync(folder, `${folder}-${size}`);
    }
    return expiry;
  }

  #removeTemporaries(name: string): void {
    for (const { temporary } of this.#journal(name)) if (temporary) discard(path.resolve(this.#root, temporary));
  }

  #open(): OpenRun {
    if (this.#run) return this.#run;
    // Later than every run so far, even if the clock was set back.
    const time = Math.max(Date.now(), parseInt(this.#names()[0] ?? "0", 10) + 1);
    const folder = path.join(this.#folder, `${String(time).padStart(15, "0")}-${process.pid}`);
    makePrivateFolder(folder);
    this.#bytes = 0;
    return (this.#run = { folder, journal: new Journal(path.join(folder, JOURNAL)) });
  }

  #names(): string[] {
    return namesIn(this.#folder)
      .filter((name) => RUN_NAME.test(name))
      .sort()
      .reverse();
  }

  #journal(name: string): ReturnType<typeof readJournal> {
    return readJournal(path.join(this.#folder, name, JOURNAL));
  }

  #relative(file: string): string {
    return storedPath(this.#root, file);
  }
}

/** What a write replaced. Undefined if that is gone, or if the write created the file. */
export function contentOf({ copy, spare }: Kept): Uint8Array | undefined {
  const bytes = copy === undefined ? undefined : readFile(copy)?.bytes;
  if (!spare) return bytes;
  // A power cut leaves a file short, or with zeros in it. A copy that differs otherwise has an editor's last save.
  const whole = readSpare(spare);
  return bytes?.some((byte, at) => byte !== 0 && byte !== whole[at]) ? bytes : whole;
}

/** False if there is no room for the spare. */
function notesWithSpare(journal: Journal, line: Line, content: Uint8Array): boolean {
  if (content.length > LARGEST_SPARE || journal.length > LARGEST_JOURNAL) return false;
  try {
    journal.note(line, content);
    return true;
  } catch {
    return false;
  }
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
