// Markdown in a Python script may stand in triple quotes instead of comments.
import { field } from "../../notebook/json.ts";
import type { CellType } from "../../notebook/model.ts";
import { isBlank } from "../lines.ts";
import type { CellToWrite, Reading, Style } from "../syntax.ts";
import { StringTracker } from "./strings.ts";

const TRIPLE = /^[rR]?(?:"""|''')/;

/** The cell's lines in triple quotes, if its metadata or the `cell_markers` option asks for them. */
export function inTripleQuotes({ source, metadata }: CellToWrite, { format, options }: Style): string[] | undefined {
  const markers = field(metadata, "cell_marker") ?? field(options, "cell_markers");
  if (typeof markers !== "string" || !TRIPLE.test(markers)) return undefined;
  const comma = markers.indexOf(",");
  const left = comma < 0 ? `${markers}\n` : markers.slice(0, comma);
  const right = comma < 0 ? `\n${markers.replace(/^[rR]/, "")}` : markers.slice(comma + 1);
  if (!right.endsWith(TRIPLE.exec(left)?.[0].slice(-3) ?? "")) return undefined;
  const text = source.join("\n");
  const raw = format === "percent" && text.includes("\\") && !/^[rR]/.test(left) ? "r" : "";
  return (raw + left + text + right).split("\n");
}

/** `skipped` counts the lines before the source, and `marker` records the quotes for `inTripleQuotes`. */
export function fromTripleQuotes(
  lines: readonly string[],
): { source: string[]; marker: string; skipped: number } | undefined {
  if (lines[0]?.startsWith("#")) return undefined;
  const whole = lines.join("\n");
  const text = whole.trim();
  const opening = TRIPLE.exec(text)?.[0];
  const quotes = opening?.slice(-3) ?? "";
  if (opening === undefined || text.length < opening.length + 3 || !text.endsWith(quotes)) return undefined;
  let inner = text.slice(opening.length, -3);
  const left = inner.startsWith("\n") ? `${opening}\n` : opening;
  inner = inner.slice(left.length - opening.length);
  const right = inner.endsWith("\n") ? `\n${quotes}` : quotes;
  inner = inner.slice(0, inner.length - (right.length - 3));
  const marker = left !== opening && right !== quotes ? opening : `${left},${right}`;
  const skipped = whole.slice(0, whole.indexOf(opening) + left.length).split("\n").length - 1;
  return { source: inner.replace(/\n$/, "").split("\n"), marker, skipped };
}

/** Warns of the lines of a cell of prose that are neither comments nor in quotes. `first` is the index of the first. */
export function warnOfCode(body: readonly string[], first: number, type: CellType, reading: Reading): void {
  const { prefix } = reading.comment;
  if (body.every((line) => line.startsWith(prefix))) return;
  const strings = new StringTracker(reading.extension === ".py" ? "python" : undefined);
  const isCode = body.map((line) => {
    const isProse = strings.inString || isBlank(line) || line.trimStart().startsWith(prefix) || TRIPLE.test(line);
    strings.read(line);
    return !isProse;
  });
  const message = `this line stands under a [${type}] marker, so it is text and will not run. Start a code cell above it, or make it a comment.`;
  for (let start = isCode.indexOf(true); start >= 0;) {
    let end = start;
    while (isCode[end]) end++;
    reading.warn(first + start, message, first + end - 1);
    start = isCode.indexOf(true, end);
  }
}

/** How many of the quoted lines come before the source. */
export const quoteLines = (quoted: readonly string[]): number => (/^[rR]?(?:"""|''')$/.test(quoted[0] ?? "") ? 1 : 0);
