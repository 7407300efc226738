import path from "node:path";
import { staledByMerge } from "../../decide/stale.ts";
import { commonBase } from "../../merge/common-base.ts";
import { mergeNotebooks } from "../../merge/merge.ts";
import type { Report } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { attempt, Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import { replaceFile } from "../../system/atomic.ts";
import { type DecodedNotebook, decodeNotebook } from "../../system/encoding.ts";
import { missingFile, readFile, sameBytes } from "../../system/files.ts";
import { mergeMessages } from "./messages.ts";

export interface MergeOptions {
  readonly markerSize?: number | undefined;
  /** The notebook's path, when the three files are git's temporary copies of it. */
  readonly name?: string | undefined;
  readonly prefer?: "ours" | "theirs" | undefined;
}

/** What such a file holds is in git already, so it needs no copy for `nbpair undo`. */
const GITS_COPY = /^\.merge_file_/;

interface Version extends DecodedNotebook {
  readonly notebook: Notebook;
}

/** Merges three .ipynb files into `ours`, which is left as it is if either side cannot be read. */
export async function mergeFiles(
  files: Readonly<Record<"base" | "ours" | "theirs", string>>,
  { markerSize, name, prefer }: MergeOptions,
  context: Context,
): Promise<Report> {
  const at = (file: string): string => path.resolve(context.cwd, file);
  const file = at(name ?? files.ours);
  const bytes = { base: read(at(files.base)), ours: read(at(files.ours)), theirs: read(at(files.theirs)) };
  const side = (which: "ours" | "theirs"): Version => {
    const version = versionOf(bytes[which]);
    if (!(version instanceof Problem)) return version;
    if (name !== undefined) throw mergeMessages.unreadableSide(file, name, which, version);
    throw new Problem(version.message, { ...version.place, file: at(files[which]), advice: version.advice });
  };
  const ours = side("ours");
  const theirs = side("theirs");
  const base = versionOf(bytes.base);
  const ancestor = base instanceof Problem ? commonBase(ours.notebook, theirs.notebook) : base.notebook;
  const merged = mergeNotebooks(ancestor, ours.notebook, theirs.notebook, prefer ?? "markers", markerSize);

  const result = ours.encode(writeIpynb(staledByMerge(merged.notebook, [ours.notebook, theirs.notebook])));
  if (!sameBytes(result, bytes.ours)) {
    const target = at(files.ours);
    if (GITS_COPY.test(path.basename(target))) replaceFile(target, result);
    else await writeFiles([{ file: target, bytes: result, replaces: { bytes: bytes.ours } }], context);
  }
  return {
    findings: [
      // For a file that both branches added, git passes an empty base.
      ...(base instanceof Problem && bytes.base.length > 0 ? [mergeMessages.unreadableBase(file, base)] : []),
      ...merged.conflicts.map((conflict) => mergeMessages.conflict(file, conflict, prefer)),
    ],
  };
}

function read(file: string): Uint8Array {
  const state = readFile(file);
  if (!state) throw missingFile(file);
  return state.bytes;
}

function versionOf(bytes: Uint8Array): Version | Problem {
  return attempt(() => {
    const decoded = decodeNotebook(bytes);
    return { ...decoded, notebook: readIpynb(decoded.utf8) };
  });
}
