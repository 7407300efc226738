import type { CellType } from "../../notebook/model.ts";
import { isBlank, uncommented } from "../lines.ts";
import { activeIn } from "../options/active.ts";
import { isJsonStyle, type Options, takeString } from "../options/cell-options.ts";
import type { CellRead, Reading, Style } from "../syntax.ts";
import { readCode } from "./code.ts";
import { afterSign, foldingMarkers, unescapeMarkers } from "./light-markers.ts";
import { asksForHelp, isMagicLine } from "./magics.ts";
import { parseMarker } from "./marker.ts";
import { codeExtent, type Extent, proseExtent } from "./paragraphs.ts";
import { fromTripleQuotes, warnOfCode } from "./prose.ts";

interface Outline extends Extent {
  readonly marker?: string;
  readonly type: CellType | undefined;
  readonly options: Options;
}

/** Whether a paragraph holds only comments, of which none is a magic. */
function isProse(lines: readonly string[], start: number, end: number, style: Style): boolean {
  if (end === start || (end < lines.length && !isBlank(lines[end]))) return false;
  const rules = { language: style.language, scope: "all", within: "anything" } as const;
  return lines.slice(start, end).every((line) => {
    const isDoubled = uncommented(line, style.comment).startsWith(style.comment.prefix);
    return isDoubled || !isMagicLine(line, rules);
  });
}

/** Where the cell at `start` ends, and what its marker says. The writer asks too, to learn whether a cell needs markers. */
export function outline(lines: readonly string[], start: number, style: Style): Outline {
  const { prefix } = style.comment;
  const folding = foldingMarkers(style);
  const opening = (line: string): string | undefined => afterSign(line, folding?.open ?? "+", style);
  const opens = (line: string): boolean => opening(line) !== undefined;
  const closesFold = (line: string): boolean => folding !== undefined && afterSign(line, folding.close, style) === "";
  const marker = opening(lines[start] ?? "");
  if (marker === undefined) {
    const prose = proseExtent(lines, start, (line) => line.startsWith(prefix));
    if (!closesFold(lines[start] ?? "") && isProse(lines, start, prose.end, style))
      return { ...prose, type: "markdown", options: new Map() };
    return {
      ...codeExtent(lines, start, start, { language: style.language, opens }),
      type: undefined,
      options: new Map(),
    };
  }
  const { type, options } = parseMarker(marker);
  const closing = `${prefix} ${takeString(options, "endofcell") ?? "-"}`;
  const closes = folding ? closesFold : (line: string): boolean => line.trimEnd() === closing;
  const named = options.get("language");
  const language = typeof named === "string" ? named : style.language;
  const extent = codeExtent(lines, start, start + 1, { language, opens, closes });
  // Of nested folds, only the innermost is a cell.
  if (folding && extent.endedBy === "opening") return { ...extent, type, options: new Map() };
  return { ...extent, marker, type, options };
}

export function readLightCell(reading: Reading, start: number): CellRead {
  const { lines, comment, extension } = reading;
  const { marker, options, end, next, endedBy, type: stated } = outline(lines, start, reading);
  if (marker !== undefined && isJsonStyle(marker)) reading.reveal("cell_metadata_json", true);
  const type = stated ?? (activeIn(".ipynb", options) === false ? "raw" : "code");
  let sourceStart = marker === undefined ? start : start + 1;
  const isClosed = endedBy === "closing";
  const isPadded =
    isClosed &&
    extension === ".py" &&
    end - sourceStart >= 3 &&
    !isBlank(lines[end - 3]) &&
    lines.slice(end - 2, end).every(isBlank);
  const body = lines.slice(sourceStart, isPadded ? end - 2 : end);

  const named = options.get("language");
  const language = typeof named === "string" ? named : reading.language;
  const mayBeQuoted = marker !== undefined && extension === ".py" && !(activeIn(extension, options) ?? type === "code");
  const quoted = mayBeQuoted ? fromTripleQuotes(body) : undefined;
  const runs = activeIn(extension, options) ?? language === reading.language;
  let source: string[];
  if (quoted) {
    options.set("cell_marker", quoted.marker);
    sourceStart += quoted.skipped;
    source = quoted.source;
  } else {
    if (stated && stated !== "code") warnOfCode(body, sourceStart, stated, reading);
    const within = marker !== undefined ? "code" : "anything";
    const quiet = type === "markdown" ? { ...reading, warn: (): void => {} } : reading;
    source = runs ? readCode(body, sourceStart, quiet, { language, within }) : body;
    if (!runs || type === "markdown" || stated === "raw") source = source.map((line) => uncommented(line, comment));
    source = unescapeMarkers(source, reading);
    if (marker === undefined && type === "code" && asksForHelp(source, language))
      options.set("comment_questions", false);
  }
  if (type === "raw" && options.get("active") === "") options.delete("active");
  const span = { start, sourceStart, end: isClosed ? end + 1 : end };
  if (!isClosed) return { type, source, options, span, next, body };
  return { type, source, options, span, next, closed: { body, padding: isPadded ? 2 : 0 } };
}
