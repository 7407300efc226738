import { Problem } from "../../notebook/problem.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import { GENERATOR as HTML_MARK } from "../../render/html/page.ts";
import { GENERATOR as LATEX_MARK } from "../../render/latex/preamble.ts";
import { RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import { replaceFile } from "../../system/atomic.ts";
import { readFile, sameBytes } from "../../system/files.ts";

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
