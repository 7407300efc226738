import { field } from "../../notebook/json.ts";
import { usualName } from "../languages.ts";
import { blankLines, commented, lineCount } from "../lines.ts";
import { activeIn } from "../options/active.ts";
import type { CellText, CellToWrite, Following, Style } from "../syntax.ts";
import { afterSign, escapeMarkers, foldingMarkers } from "./light-markers.ts";
import { outline } from "./light-read.ts";
import { asksForHelp, commentMagics } from "./magics.ts";
import { printMarker } from "./marker.ts";
import { usualGap } from "./pep8.ts";
import { inTripleQuotes, quoteLines } from "./prose.ts";

interface Body extends CellText {
  /** Whether it would be read back as something else if it stood alone. */
  readonly isAmbiguous: boolean;
}

/** The cell without markers. */
export function writeBody(cell: CellToWrite, style: Style): Body {
  const { type, source, options, language } = cell;
  const asComments = (lines: readonly string[]): string[] => lines.map((line) => commented(line, style.comment));
  const rules = { language, scope: style.magics, within: "anything" } as const;
  const isOwn = usualName(language ?? "") === usualName(style.language ?? "");
  const quoted = type === "code" ? undefined : inTripleQuotes(cell, style);
  if (quoted) return { lines: quoted, opening: quoteLines(quoted), isAmbiguous: true };
  if (type === "markdown") {
    const prose = options.size > 0 ? source : escapeMarkers(source, style);
    const within = options.size > 0 ? "code" : "anything";
    const lines = asComments(
      activeIn(style.extension, options) === false ? prose : commentMagics(prose, { ...rules, within }),
    );
    return { lines: options.size > 0 ? escapeMarkers(lines, style) : lines, opening: 0, isAmbiguous: false };
  }
  const escaped = escapeMarkers(source, style);
  if (!(activeIn(style.extension, options) ?? isOwn))
    return { lines: asComments(escaped), opening: 0, isAmbiguous: true };
  // `name?` is read as a call for help only between markers.
  const within = field(cell.metadata, "comment_questions") === false ? "anything" : "code";
  const lines = commentMagics(escaped, { ...rules, within });
  const needsMarkers = within === "code" && style.magics === "all" && asksForHelp(escaped, language);
  return { lines, opening: 0, isAmbiguous: needsMarkers || !standsAlone(lines, source, style) };
}

function standsAlone(lines: readonly string[], source: readonly string[], style: Style): boolean {
  const folding = foldingMarkers(style);
  const starts = (line: string | undefined, sign: string): boolean => afterSign(line ?? "", sign, style) !== undefined;
  if (folding && starts(lines[0], folding.open) && starts(lines.at(-1), folding.close)) return true;
  return (
    !source.every((line) => line.startsWith(style.comment.prefix)) && outline(lines, 0, style).next >= lines.length
  );
}

export function writeLightCell(cell: CellToWrite, style: Style, next: Following): CellText {
  const { type, options, metadata } = cell;
  const { prefix } = style.comment;
  options.delete("endofcell");
  options.delete("comment_questions");
  const text = writeBody(cell, style);
  if (options.size === 0 && !text.isAmbiguous) return text;

  const folding = foldingMarkers(style);
  const comments = new Set(text.lines.map((line) => line.trimEnd()));
  let dashes = "-";
  while (!folding && comments.has(`${prefix} ${dashes}`)) dashes += "-";
  if (dashes !== "-") options.set("endofcell", dashes);
  const marker = printMarker(type === "markdown" ? type : "code", options, style);
  const lines = [`${prefix} ${folding?.open ?? "+"}${marker && ` ${marker}`}`].concat(text.lines);
  const opening = text.opening + 1;
  const closing = `${prefix} ${folding?.close ?? dashes}`;
  if (folding || dashes !== "-") return { lines: lines.concat(closing), opening };

  const padding = lineCount(field(metadata, "lines_to_end_of_cell_marker"));
  if (next.firstLine === undefined || next.firstLine.startsWith(`${prefix} +`)) {
    const recorded = lineCount(field(metadata, "lines_to_next_cell")) ?? 0;
    return { lines, opening, ...(padding && padding > recorded && { gap: padding }) };
  }
  const blanks = padding ?? (usualGap(lines, next, style.extension) === 2 ? 2 : 0);
  return { lines: lines.concat(blankLines(blanks), closing), opening };
}
