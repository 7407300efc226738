import path from "node:path";
import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import type { Twin } from "../pairing/twins.ts";
import { findingOfFailure } from "../system/failure.ts";
import { missingFile } from "../system/files.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Subject } from "../twin/subject.ts";
import { withOutputsFrom } from "../merge/changes.ts";
import type { Context } from "./context.ts";
import { decideOn } from "./decide.ts";
import { gather } from "./gather/gather.ts";
import { subjectOf } from "./transform/transform.ts";
import { findPair, type Pair } from "./pair/pair.ts";
import { isIpynb } from "../formats/catalogue.ts";
import { selectFiles } from "./select.ts";

/** A notebook in any format, as `sync` would leave it: with the edits of all its twins and the outputs of its .ipynb. */
export interface Opened {
  readonly file: string;
  readonly notebook: Notebook;
  /** False if `sync` would stop at this pair. The notebook then has the inputs of `file` alone. */
  readonly isMerged: boolean;
  /** The names of the formats in which its text files were read. */
  readonly textFormats: readonly string[];
  /** All files of its pair, itself included. Empty if it is unpaired. */
  readonly twins: readonly Twin[];
  /** The .ipynb that is the file or its twin. It need not exist. */
  readonly ipynb: string | undefined;
  readonly settings: Pair["settings"];
  readonly formatOptions: JsonObject;
  readonly locate: NonNullable<Subject["locate"]>;
}

const LOOKUP = { unpaired: "always", trustsNames: true } as const;

export async function openNotebook(given: string, context: Context): Promise<Opened> {
  const file = path.resolve(context.cwd, given);
  const pair = await findPair({ file, isNamed: true }, LOOKUP, context);
  if (!pair) throw new Problem("is not a notebook", { file });
  return opened(pair, context);
}

/** Each pair once. A folder or a glob gives the files in it that are notebooks. */
export async function* openNotebooks(paths: readonly string[], context: Context): AsyncGenerator<Opened | Finding> {
  const { files, findings } = await selectFiles(paths, context);
  yield* findings;
  const seen = new Set<string>();
  for (const selected of files) {
    try {
      const pair = seen.has(selected.file) ? undefined : await findPair(selected, LOOKUP, context);
      for (const file of pair?.files ?? []) seen.add(file.path);
      if (pair) yield await opened(pair, context);
    } catch (error) {
      yield findingOfFailure(error, selected.file);
    }
  }
}

async function opened(pair: Pair, context: Context): Promise<Opened> {
  const { file, files, settings, formatOptions } = pair;
  const gathered = await gather(pair, {}, context);
  const { sides, synced } = await decideOn(gathered, { kind: "read" }, {}, context);
  // Where the files cannot be merged, the one that was asked for speaks.
  const [lead] = sides;
  if (!lead) throw missingFile(file);
  const asked = sides.find((side) => side.path === file) ?? lead;
  const notebook = synced ?? (asked === lead ? lead.notebook : withOutputsFrom(asked.notebook, [lead.notebook]));
  const text = sides.find((side) => side.text && side.path === file) ?? sides.find((side) => side.text);
  const { locate } = subjectOf(text?.path ?? file, formatOptions, notebook, sides, []);
  return {
    file,
    notebook,
    isMerged: synced !== undefined,
    textFormats: sides.flatMap((side) => side.text?.dialect.format.name ?? []),
    twins: files.length > 1 ? files.map(({ path: each, spec }) => ({ path: each, spec })) : [],
    ipynb: isIpynb(files[0].path) ? files[0].path : undefined,
    settings,
    formatOptions,
    locate: (cell, line) => locate?.(cell, line),
  };
}
