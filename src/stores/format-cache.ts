// The formatters' results, in the user's cache folder. Losing any of it costs only time, so no failure is reported.
//
// An entry is a line, `KEY CHECKSUM VALUE`, in the file that its key selects. Lines are only ever appended, so runs need
// no lock: one that is torn or damaged fails its checksum. A file that is full starts again with its newer half.
import fs from "node:fs";
import path from "node:path";
import { digestOf } from "../system/digest.ts";
import { userFolder } from "../system/user-folder.ts";

const FOLDER = "format-1";
const FILES = 64;
const MAX_FILE_BYTES = 2 ** 18;
const MAX_ENTRY_BYTES = MAX_FILE_BYTES / 2;
const KEY_LENGTH = 32;
const CHECKSUM_LENGTH = 8;

const caches = new Map<string, FormatCache>();

export class FormatCache {
  readonly #folder: string;
  /** As read once, with what this process has added. */
  readonly #contents = new Map<string, Buffer>();

  static of(env: NodeJS.ProcessEnv): FormatCache {
    const folder = path.join(userFolder("cache", env), FOLDER);
    const cache = caches.get(folder) ?? new FormatCache(folder);
    caches.set(folder, cache);
    return cache;
  }

  constructor(folder: string) {
    this.#folder = folder;
  }

  get(question: string): string | undefined {
    const key = digest(question, KEY_LENGTH);
    const content = this.#read(fileFor(key));
    const start = content.lastIndexOf(`\n${key} `) + 1;
    if (start === 0) return undefined;
    const end = content.indexOf("\n", start);
    const line = content.toString("utf8", start, end < 0 ? content.length : end);
    const value = line.slice(KEY_LENGTH + CHECKSUM_LENGTH + 2);
    return line === lineFor(key, value) ? value : undefined;
  }

  /** `value` holds no line feed. */
  set(question: string, value: string): void {
    const key = digest(question, KEY_LENGTH);
    // The line end comes first, so that a torn line does not spoil the next.
    const entry = Buffer.from(`\n${lineFor(key, value)}`);
    if (entry.length > MAX_ENTRY_BYTES) return;
    const name = fileFor(key);
    this.#contents.set(name, Buffer.concat([withRoomFor(entry, this.#read(name)), entry]));
    try {
      this.#append(path.join(this.#folder, name), entry);
    } catch {
      // The folder is read-only, or the disk is full.
    }
  }

  #read(name: string): Buffer {
    const content = this.#contents.get(name) ?? contentOf(path.join(this.#folder, name));
    this.#contents.set(name, content);
    return content;
  }

  #append(file: string, entry: Buffer): void {
    const size = fs.statSync(file, { throwIfNoEntry: false })?.size;
    // It holds the user's code.
    if (size === undefined) fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    if ((size ?? 0) + entry.length <= MAX_FILE_BYTES) fs.appendFileSync(file, entry);
    else fs.writeFileSync(file, Buffer.concat([withRoomFor(entry, contentOf(file)), entry]));
  }
}

const fileFor = (key: string): string => String(parseInt(key.slice(0, 2), 16) % FILES);

const lineFor = (key: string, value: string): string => `${key} ${digest(key + value, CHECKSUM_LENGTH)} ${value}`;

/** UTF-8 would make all lone surrogates one character. */
const digest = (text: string, length: number): string =>
  digestOf(/[\ud800-\udfff]/.test(text) ? Buffer.from(text, "utf16le") : text, "sha256").slice(0, length);

function contentOf(file: string): Buffer {
  try {
    return fs.readFileSync(file);
  } catch {
    return Buffer.alloc(0);
  }
}

const withRoomFor = (entry: Buffer, content: Buffer): Buffer =>
  content.length + entry.length <= MAX_FILE_BYTES ? content : content.subarray(-MAX_FILE_BYTES / 2);
