// A run's journal has one JSON object a line. A line with a `spare` is followed by that many bytes of a file's content:
// a flush serves one file, and so the journal's own can serve many copies.
import fs from "node:fs";
import { writeAll } from "../system/atomic.ts";
import { sizeOf, statsOf } from "../system/files.ts";
import type { Relocation } from "./relocation.ts";

const VERSION = 3;
/** Version 1 has no spares, and version 2 no moves. */
const READABLE = [1, 2, VERSION];
const NEWLINE = 0x0a;

/** Paths are relative to the store's root, which may be moved. */
export interface Line {
  readonly version?: number;
  readonly isUndo?: boolean;
  readonly file?: string;
  readonly copy?: string | undefined;
  /** What is being prepared beside `file`, so that a later run can remove it if this one is killed. */
  readonly temporary?: string | undefined;
  /** A file whose write, noted above, was not made. */
  readonly withdrawn?: string;
  readonly pair?: readonly string[];
  readonly isRecord?: boolean;
  readonly moved?: Relocation;
}

export interface Spare {
  readonly journal: string;
  readonly start: number;
  readonly length: number;
}

export class Journal {
  readonly file: string;
  readonly #fd: number;
  #length = 0;

  /** Starts a new one. */
  constructor(file: string) {
    this.file = file;
    this.#fd = fs.openSync(file, "a");
    try {
      this.note({ version: VERSION });
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get length(): number {
    return this.#length;
  }

  note(line: Line, spare?: Uint8Array): void {
    const json = Buffer.from(`${JSON.stringify(spare ? { spare: spare.length, ...line } : line)}\n`);
    const runs = spare ? [json, spare] : [json];
    try {
      writeAll(this.#fd, runs);
    } catch (error) {
      // Half a line would spoil the next one.
      fs.truncateSync(this.file, this.#length);
      throw error;
    }
    this.#length += sizeOf(runs);
  }

  close(): void {
    fs.closeSync(this.#fd);
  }
}

/** A line or a spare that was cut off is passed over, and so is a journal of another version. */
export function readJournal(journal: string): (Line & { readonly spare?: Spare | undefined })[] {
  const bytes = statsOf(journal) ? fs.readFileSync(journal) : Buffer.alloc(0);
  const lines = [];
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(NEWLINE, start) + 1 || bytes.length;
    const { spare, ...line } = parseLine(bytes.toString("utf8", start, end));
    const length = typeof spare === "number" && Number.isInteger(spare) && spare > 0 ? spare : 0;
    start = end + length;
    const isWhole = length > 0 && start <= bytes.length;
    lines.push({ ...line, spare: isWhole ? { journal, start: end, length } : undefined });
  }
  return READABLE.includes(lines[0]?.version ?? 0) ? lines : [];
}

function parseLine(text: string): Line & { readonly spare?: unknown } {
  try {
    return { ...(JSON.parse(text) as Line) };
  } catch {
    return {};
  }
}

export function readSpare({ journal, start, length }: Spare): Uint8Array {
  const bytes = Buffer.alloc(length);
  const fd = fs.openSync(journal, "r");
  try {
    return bytes.subarray(0, fs.readSync(fd, bytes, 0, length, start));
  } finally {
    fs.closeSync(fd);
  }
}
