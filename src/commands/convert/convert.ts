import path from "node:path";
import type { FormatSpec } from "../../formats/spec.ts";
import { objectField } from "../../notebook/json.ts";
import { Problem, unlessProblem } from "../../notebook/problem.ts";
import { convertedPath, fitsSpec } from "../../pairing/twins.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Outcome } from "../../notebook/finding.ts";
import { shownPath } from "../../system/shown-path.ts";
import { readFile, statsOf } from "../../system/files.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Converted, convertSource } from "./convert-source.ts";
import type { ConvertOptions } from "./options.ts";
import { isTextNotebook } from "../../pipeline/pair/pairing-of.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { Reading } from "../../pipeline/pair/reading.ts";
import { mayBeNotebook, type Selected, selectFiles } from "../../pipeline/select.ts";
import { readSource, STANDARD_STREAM } from "./source.ts";

/** One-way conversion. A path is a file, a folder, a glob, or `-` for standard input. */
export async function convert(paths: readonly string[], options: ConvertOptions, context: Context): Promise<Outcome> {
  const named = paths.filter((each) => each !== STANDARD_STREAM);
  const selection = named.length > 0 ? await selectFiles(named, context) : { files: [], findings: [] };
  const files = [
    ...(named.length < paths.length ? [{ file: STANDARD_STREAM, isNamed: true }] : []),
    ...selection.files,
  ];
  if (files.length > 1 && options.output !== undefined && options.output !== STANDARD_STREAM) {
    throw new Problem("--output takes one notebook, and more were given", {
      advice: "Use --to, which names each result after its source.",
    });
  }
  const stemOf = ({ file }: Selected): string => path.parse(file).name;
  const converted = await context.batch.map(files, stemOf, (selected, done) => {
    context.progress.show(`${done + 1}/${files.length} ${shownPath(selected.file, context.cwd)}`);
    return convertFile(selected, options, context);
  });
  const results: Converted[] = [selection, ...converted];
  const outputs = results.flatMap(({ output }) => output ?? []);
  const isPiped = options.output === STANDARD_STREAM || outputs.length > 0;
  return {
    findings: results.flatMap(({ findings }) => findings),
    output: isPiped ? Buffer.concat(outputs) : undefined,
  };
}

/** A file that was not named is passed over unless it is a notebook of the kind to convert. */
export async function convertFile(
  { file, isNamed }: Selected,
  options: ConvertOptions,
  context: Context,
): Promise<Converted> {
  const { from, to } = options;
  try {
    if (!isNamed && !(await isToConvert(file, from, to))) return { findings: [] };
    const source = await readSource(file, from, objectField(options.metadata, "jupytext"), context);
    return await convertSource(source, options, context);
  } catch (error) {
    return { findings: [findingOfFailure(error, file === STANDARD_STREAM ? undefined : file)] };
  }
}

async function isToConvert(file: string, from: FormatSpec | undefined, to: FormatSpec | undefined): Promise<boolean> {
  const isOfKind = from ? fitsSpec(file, from) : !(to && fitsSpec(file, to));
  if (!mayBeNotebook(file) || !isOfKind) return false;
  const state = isIpynb(file) ? undefined : readFile(file);
  if (!state) return true;
  const reading = new Reading(file, state.bytes);
  const looksLikeNotebook = await (from ? reading.shows(reading.formatAs(from)) : isTextNotebook(reading));
  // A script needs no cell marker to be a notebook's source, once it has been converted.
  const target = to && unlessProblem(() => convertedPath(file, to, from));
  return looksLikeNotebook || (target !== undefined && isIpynb(target) && statsOf(target) !== undefined);
}
