import path from "node:path";
import { Problem } from "../../notebook/problem.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { GENERATOR as HTML_MARK } from "../../render/html/page.ts";
import { GENERATOR as LATEX_MARK } from "../../render/latex/preamble.ts";
import { RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import { replaceFile } from "../../system/atomic.ts";
import { fileHolds, readFile, realPath, sameBytes, statsOf } from "../../system/files.ts";

/** A file that nbpair did not make is replaced only if its name was `chosen` by the user. */
export async function writeDocument(
  file: string,
  content: string,
  name: "chosen" | "derived",
  context: Context,
): Promise<void> {
  const bytes = Buffer.from(content);
  const old = readFile(file);
  if (sameBytes(bytes, old?.bytes)) return;
  const head = Buffer.from(old?.bytes.subarray(0, 1000) ?? []).toString();
  if (!old || head.includes(HTML_MARK)) return replaceFile(file, bytes);
  if (name === "derived" && !head.startsWith(LATEX_MARK)) {
    throw new Problem(SAY.notMadeHere, { file, advice: SAY.notMadeHereAdvice });
  }
  // People edit generated LaTeX by hand, so that too is kept for `nbpair undo`.
  await writeFiles([{ file, bytes, replaces: old }], context);
}

/** `images` are by their paths from the document's folder. */
export function writeImages(document: string, images: ReadonlyMap<string, Uint8Array>): void {
  for (const [name, bytes] of images) {
    const image = path.join(path.dirname(document), name);
    if (!fileHolds(image, bytes)) replaceFile(image, bytes);
  }
}

export const imageFolderOf = (document: string): string => `${path.parse(document).name}_files`;

/** The file that `output` names, unless it names a folder. `named` is what a file's name must look like. */
export function chosenFile(output: string | undefined, named: RegExp, { cwd }: Context): string | undefined {
  if (output === undefined) return undefined;
  const file = path.resolve(cwd, output);
  const isFile = statsOf(file) ? !statsOf(file)?.isDirectory() : !/[\\/]$/.test(output) && named.test(file);
  return isFile ? file : undefined;
}

export function requireNoNotebook(file: string): void {
  if (mayBeNotebook(realPath(file))) throw new Problem(SAY.outputIsNotebook, { file, advice: SAY.nameAnother });
}

export const DOCUMENT_NAME = /\.(html?|tex)$/i;

export const severalToOne = (): Problem => new Problem(SAY.severalToOne, { advice: SAY.nameFolder });
