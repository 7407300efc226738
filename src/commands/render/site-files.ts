// The files that nbpair wrote into a book's site. A list of them lies there, so that the next build can remove those
// that are no longer wanted, and never takes a file of the author's for its own.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../../notebook/finding.ts";
import { field, objectField } from "../../notebook/json.ts";
import { parseJsonBytes } from "../../notebook/json-reader.ts";
import { Problem } from "../../notebook/problem.ts";
import { BOOK_MESSAGES as SAY } from "../../render/book/messages.ts";
import { isWithin } from "../../render/view/repository-files.ts";
import { remove, replaceFile } from "../../system/atomic.ts";
import { explained, findingOfFailure } from "../../system/failure.ts";
import { fileHolds, missingFile, readFile, realPath, sameBytes, statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";

const LIST = ".nbpair-site.json";
const VERSION = 1;

/** The digest of each file's content as it was written, by its path. */
type Written = Map<string, string>;

export class SiteFiles {
  readonly #folder: string;
  readonly #earlier: Written;
  readonly #now: Written = new Map();

  constructor(folder: string) {
    this.#folder = folder;
    this.#earlier = readList(folder);
  }

  noteWritten(file: string, content: string | Uint8Array): void {
    this.#now.set(file, digestOf(content));
  }

  /** Throws a `Problem` if another file is in the way. */
  copy(source: string, target: string): void {
    if (realPath(source) === realPath(target)) return;
    const bytes = readFile(source)?.bytes;
    if (!bytes) throw missingFile(source);
    const old = readFile(target, "perhaps")?.bytes;
    const isOurs = !old || (!this.#now.has(target) && this.#earlier.get(target) === digestOf(old));
    const isCurrent = sameBytes(bytes, old);
    if (!isOurs && !isCurrent) throw SAY.copyInTheWay(target);
    if (!isCurrent) replaceFile(target, bytes);
    if (isOurs) this.noteWritten(target, bytes);
  }

  /** Removes what an earlier build wrote and this one did not, unless it was edited since. */
  finish(): Finding[] {
    const withdrawn = [...this.#earlier].filter(([file]) => !this.#isWrittenNow(file) && statsOf(file)?.isFile());
    const findings = withdrawn.map(([file, digest]) => {
      try {
        if (digestOf(fs.readFileSync(file)) !== digest) return SAY.withdrawnButEdited(file);
        remove(file);
        this.#removeEmptyFoldersAbove(file);
        return SAY.withdrawn(file);
      } catch (error) {
        this.#now.set(file, digest);
        return findingOfFailure(explained(error, "written", file), file);
      }
    });
    writeList(this.#folder, this.#now);
    return findings;
  }

  /** Where the disk does not tell cases apart, a page that was renamed so is still the same file. */
  #isWrittenNow(file: string): boolean {
    return this.#now.has(file) || [...this.#now.keys()].some((other) => realPath(other) === realPath(file));
  }

  #removeEmptyFoldersAbove(file: string): void {
    const folder = path.dirname(file);
    if (folder === this.#folder || fs.readdirSync(folder).length > 0) return;
    fs.rmdirSync(folder);
    this.#removeEmptyFoldersAbove(folder);
  }
}

const digestOf = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

/** A list that is damaged names nothing, and none reaches out of its folder. */
function readList(folder: string): Written {
  const written: Written = new Map();
  try {
    const bytes = readFile(path.join(folder, LIST), "perhaps")?.bytes;
    const list = bytes && parseJsonBytes(bytes);
    if (field(list, "version") !== VERSION) return written;
    for (const [name, digest] of Object.entries(objectField(list, "files"))) {
      const file = path.join(folder, name);
      const isInside = isWithin(folder, file) && isWithin(realPath(folder), realPath(file));
      if (isInside && typeof digest === "string") written.set(file, digest);
    }
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
  }
  return written;
}

function writeList(folder: string, written: Written): void {
  const files = Object.fromEntries([...written].map(([file, digest]) => [shownPath(file, folder), digest]));
  const bytes = Buffer.from(`${JSON.stringify({ version: VERSION, files }, null, 1)}\n`);
  if (!fileHolds(path.join(folder, LIST), bytes)) replaceFile(path.join(folder, LIST), bytes);
}
