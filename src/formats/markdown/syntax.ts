// Markdown in which some fenced blocks are code cells. Its dialects differ only in how they spell those.
import { field } from "../../notebook/json.ts";
import { formatOf } from "../define.ts";
import { NEVER_CLOSED, type TextFormat } from "../format.ts";
import { NO_COMMENT } from "../header.ts";
import { findLine, isBlank, pastGap } from "../lines.ts";
import { isJsonStyle, type Options, printOptions, splitTitle, takeString } from "../options/cell-options.ts";
import type { CellRead, CellText, CellToWrite, Following, Reading, Style, Syntax } from "../syntax.ts";
import { withDollarMaths, withDoxygenMaths } from "./doxygen.ts";
import { enclosuresIn } from "./enclosures.ts";

export interface Fences {
  /** Whether a line that starts with three backticks starts a code cell. */
  readonly opens: (line: string, style: Style) => boolean;
  /** Whether a line that does not end prose still starts a code cell where a cell has to start. */
  readonly opensAlone?: (line: string) => boolean;
  /** Whether a line starts a block that only its options keep from being code. It can be a cell of prose by itself. */
  readonly opensExample?: (line: string, style: Style) => boolean;
  readonly read: (reading: Reading, start: number) => CellRead;
  /** Undefined for a raw cell that goes between HTML comments instead. */
  readonly write: (cell: CellToWrite, style: Style) => CellText | undefined;
}

export function markdownFormat(fences: Fences, identity: Omit<Syntax, "reader" | "enclosures" | "write">): TextFormat {
  return formatOf({
    ...identity,
    headerComment: NO_COMMENT,
    reader: (reading) => (start) => readCell(fences, reading, start),
    enclosures: (lines, span, style) =>
      enclosuresIn(lines, span, {
        opensCode: (line) => opensCode(fences, line, style),
        opensRegion: (line) => regionOpened(line) !== undefined,
      }),
    write: (cell, style, next) => writeCell(fences, cell, style, next),
  });
}

/** A fence that no line of the source can close. */
export function fenceFor(source: readonly string[]): string {
  const longest = source.reduce((most, line) => Math.max(most, /^`*/.exec(line)?.[0].length ?? 0), 2);
  return "`".repeat(longest + 1);
}

/** The cell from an opening line to the closing one at `close`, which is past the text's end if it is missing. */
export function enclosed(reading: Reading, start: number, close: number): Pick<CellRead, "span" | "next"> {
  const { lines } = reading;
  if (close >= lines.length) reading.warn(start, NEVER_CLOSED);
  const end = Math.min(close + 1, lines.length);
  return { span: { start, sourceStart: start + 1, end }, next: pastGap(lines, end, 2) };
}

function regionOpened(line: string): { name: string; text: string } | undefined {
  const opening = line.startsWith("<!--") ? /^<!--\s*#(region|markdown|md|raw)/.exec(line) : null;
  const trimmed = line.trimEnd();
  if (!opening?.[1] || !trimmed.endsWith("-->")) return undefined;
  return { name: opening[1], text: trimmed.slice(opening[0].length, -3) };
}

const opensCode = (fences: Fences, line: string, style: Style): boolean =>
  line.startsWith("```") && fences.opens(line, style);

function readCell(fences: Fences, reading: Reading, start: number): CellRead {
  const { lines } = reading;
  const first = lines[start] ?? "";
  const region = regionOpened(first);
  if (region) return readRegion(reading, start, region.name, region.text);
  if (opensCode(fences, first, reading) || fences.opensAlone?.(first)) return fences.read(reading, start);
  const { end, next, spare } = proseEnd(fences, lines, start, reading);
  const span = { start, sourceStart: start, end };
  const source = withDollarMaths(lines.slice(start, end), reading);
  return { type: "markdown", source, options: new Map(), span, next, spare };
}

function readRegion(reading: Reading, start: number, name: string, text: string): CellRead {
  const { lines } = reading;
  if (isJsonStyle(text)) reading.reveal("cell_metadata_json", true);
  const [title, options] = splitTitle(text);
  if (title) options.set("title", title);
  if (name === "markdown" || name === "md") options.set("region_name", name);
  const closing = new RegExp(`^<!--\\s*#end${name}\\s*-->\\s*$`);
  const close = findLine(lines, start + 1, (line) => closing.test(line));
  const body = lines.slice(start + 1, close);
  const source = name === "raw" ? body : withDollarMaths(body, reading);
  return { type: name === "raw" ? "raw" : "markdown", source, options, ...enclosed(reading, start, close) };
}

function exampleEnd(lines: readonly string[], start: number): number {
  const fence = /^`+/.exec(lines[start] ?? "")?.[0] ?? "";
  const close = findLine(lines, start + 1, (line) => line.startsWith(fence));
  return Math.min(close + 1, lines.length);
}

/** Prose ends where another kind of cell starts, or at two blank lines that are not inside an example of code. */
function proseEnd(
  fences: Fences,
  lines: readonly string[],
  start: number,
  style: Style,
): { end: number; next: number; spare: number } {
  if (fences.opensExample?.(lines[start] ?? "", style)) {
    const end = exampleEnd(lines, start);
    return { end, next: pastGap(lines, end, 2), spare: 0 };
  }
  const splitsAtHeadings = Boolean(field(style.options, "split_at_heading"));
  let example: "fenced" | "indented" | undefined;
  let blanks = 0;
  for (let at = start; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (example === "fenced") {
      if (line.startsWith("```") && line.trimEnd().length === 3) example = undefined;
    } else if (isBlank(line)) {
      if (example === undefined) blanks++;
    } else if (line.startsWith("    ") && (blanks > 0 || example)) {
      example = "indented";
      blanks = 0;
    } else {
      if (regionOpened(line) || opensCode(fences, line, style))
        return { end: blanks > 0 && at > start + 1 ? at - 1 : at, next: at, spare: 0 };
      const isExample = fences.opensExample?.(line, style);
      if (isExample) at = exampleEnd(lines, at) - 1;
      else if (splitsAtHeadings && blanks > 0 && line.startsWith("#")) return { end: at - 1, next: at, spare: 0 };
      else if (blanks >= 2 && !line.startsWith("```{")) return { end: at - 2, next: at, spare: 1 };
      example = !isExample && line.startsWith("```") ? "fenced" : undefined;
      blanks = 0;
    }
  }
  return { end: lines.length, next: lines.length, spare: 0 };
}

function writeCell(fences: Fences, cell: CellToWrite, style: Style, next: Following): CellText {
  const { type, options } = cell;
  const source = type === "markdown" ? withDoxygenMaths(cell.source, style) : cell.source;
  if (type !== "markdown") {
    const fenced = fences.write(cell, style);
    if (fenced) return fenced;
    if (options.get("active") === "") options.delete("active");
    return inRegion("raw", source, options, style);
  }
  if (
    options.size > 0 ||
    fences.opensAlone?.(source[0] ?? "") ||
    proseEnd(fences, source, 0, style).next < source.length
  )
    return inRegion(takeString(options, "region_name") ?? "region", source, options, style);
  const heading = field(style.options, "split_at_heading") && next.firstLine?.startsWith("#");
  return { lines: source, opening: 0, isBareProse: true, extraGap: next.cell?.isBareProse && !heading ? 1 : 0 };
}

function inRegion(name: string, source: readonly string[], options: Options, style: Style): CellText {
  const text = printOptions(takeString(options, "title") ?? "", options, style.optionStyle);
  return { lines: [`<!-- #${name}${text && ` ${text}`} -->`].concat(source, `<!-- #end${name} -->`), opening: 1 };
}
