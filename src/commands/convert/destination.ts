// Where a conversion writes, and what is there already.
import path from "node:path";
import { isIpynb, isNotebookExtension } from "../../formats/catalogue.ts";
import { findFormat } from "../../formats/registry.ts";
import { type FormatSpec, resolveAuto } from "../../formats/spec.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import { convertedPath } from "../../pairing/twins.ts";
import type { ParsedText } from "../../twin/text-form.ts";
import { type FileState, readFile, statsOf } from "../../system/files.ts";
import type { ConvertOptions } from "./options.ts";
import { ifReadable, Reading } from "../../pipeline/pair/reading.ts";
import { type Source, STANDARD_STREAM } from "./source.ts";

export interface Destination {
  readonly spec: FormatSpec;
  /** Undefined for standard output. */
  readonly file: string | undefined;
  /** A device or a named pipe, which is written to and not replaced. */
  readonly isStream?: boolean;
  readonly state?: FileState | undefined;
  readonly old?: Reading | undefined;
  /** The text that is there, if it is a notebook whose hand-made layout can be kept. */
  readonly parsed?: ParsedText | undefined;
}

export async function destinationOf(
  source: Source,
  { from, to, output }: ConvertOptions,
  cwd: string,
): Promise<Destination> {
  const named = output === undefined || output === STANDARD_STREAM ? undefined : path.resolve(cwd, output);
  const spec = inFile(source.file, () => specOf(source, to, named));
  const isPiped = output === STANDARD_STREAM || (!named && !source.state);
  const file = isPiped
    ? undefined
    : (named ?? (to ? inFile(source.file, () => convertedPath(source.file, spec, from)) : source.file));
  if (file === source.file || (isPiped && !to))
    return { spec, file, state: source.state, old: source.reading, parsed: source.text };
  const stats = file === undefined ? undefined : statsOf(file);
  if (file === undefined || (stats && !stats.isFile() && !stats.isDirectory())) return { spec, file, isStream: true };
  const state = readFile(file);
  const old = state && new Reading(file, state.bytes, source.setup, spec.extension);
  const isNotebook = (reading: Reading): boolean =>
    !reading.isIpynb && reading.text.text !== "" && reading.shows(reading.formatAs(spec));
  const parsed = await ifReadable(() => (old && isNotebook(old) ? old.parsed(old.formatAs(spec)) : undefined));
  return { spec, file, state, old, parsed };
}

function specOf(
  { notebook, reading, text, config }: Source,
  to: FormatSpec | undefined,
  output: string | undefined,
): FormatSpec {
  const ending = output === undefined ? "" : path.extname(output);
  if (!to && output === undefined) return { extension: reading.extension, name: text?.dialect.format.name };
  if (!to && !isIpynb(ending)) findFormat(ending);
  const spec = resolveAuto(to ?? { extension: ending }, notebook.metadata);
  if (isNotebookExtension(ending) && ending.toLowerCase() !== spec.extension.toLowerCase()) {
    throw new Problem(`does not end in ${spec.extension}, which --to asks for`, {
      file: output,
      advice: "Change one of the two.",
    });
  }
  const preferred = config.preferredFormats.find(({ extension }) => extension === spec.extension);
  return { ...spec, name: spec.name ?? preferred?.name };
}
