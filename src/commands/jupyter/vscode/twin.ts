import { isText, notebookOf } from "../../../decide/side.ts";
import type { Content } from "../../../decide/side.ts";
import { matchCells } from "../../../merge/match-cells.ts";
import { Problem } from "../../../notebook/problem.ts";
import type { Context } from "../../../pipeline/context.ts";
import { findPair } from "../../../pipeline/pair/pair.ts";
import { ifReadable, Reading } from "../../../pipeline/pair/reading.ts";
import { missingFile } from "../../../system/files.ts";
import type { Answer, RequestOfWindow } from "./protocol.ts";

type Request = Extract<RequestOfWindow, { action: "twin" }>;

interface Place {
  readonly cell: number;
  readonly line: number;
}

/** A text's twin is its .ipynb, and that one's is its first text. A file that cannot be read is opened at its top. */
export async function placeInTwin({ file, notebook, cell, line }: Request, context: Context): Promise<Answer> {
  const pair = await findPair({ file, isNamed: false }, { unpaired: "never" }, context);
  const own = pair?.files.find(({ path }) => path === file);
  const twin = pair?.files.find((each) => each !== own);
  if (!pair || !own || !twin) throw new Problem("is not paired", { file, advice: 'Choose "nbpair: Pair…" first.' });
  if (!twin.reading) throw missingFile(twin.path);

  const shown = notebook === undefined ? own.reading : new Reading(file, Buffer.from(notebook), pair);
  const from = await ifReadable(() => shown?.content(own.spec));
  const to = await ifReadable(() => twin.reading?.content(twin.spec));
  if (!from || !to) return { twin: { file: twin.path, line: 0 } };
  const place = samePlace(cell === undefined ? placeOfLine(line, from) : { cell, line }, from, to);
  if (!isText(to)) return { twin: { file: twin.path, ...place } };
  return { twin: { file: twin.path, line: (to.spans?.[place.cell]?.sourceStart ?? 0) + place.line } };
}

function placeOfLine(line: number, text: Content): Place {
  const spans = (isText(text) && text.spans) || [];
  const cell = spans.findLastIndex(({ start }) => start <= line);
  return { cell: Math.max(cell, 0), line: Math.max(line - (spans[cell]?.sourceStart ?? line), 0) };
}

/** For a cell that the twin does not have yet, that is the nearest one above it. */
function samePlace({ cell, line }: Place, from: Content, to: Content): Place {
  const { cells } = notebookOf(to);
  const matches = matchCells(cells, notebookOf(from).cells);
  const match = matches.slice(0, cell + 1).findLast((each) => each !== undefined) ?? 0;
  const lastLine = (cells[match]?.source ?? "").split("\n").length - 1;
  return { cell: match, line: Math.min(line, lastLine) };
}
