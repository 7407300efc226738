// Sphinx-Gallery's scripts: prose is a docstring, or the comments after a line of hashes.
import { field, stringField } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { listed } from "../catalogue.ts";
import { formatOf } from "../define.ts";
import { NEVER_CLOSED, type TextFormat } from "../format.ts";
import { commented, findLine, isBlank, uncommented } from "../lines.ts";
import type { CellRead, CellText, CellToWrite, Following, Reading, Style } from "../syntax.ts";
import { codeLines, readCode } from "./code.ts";
import { proseExtent } from "./paragraphs.ts";
import { stringsWithMarkers, StringTracker } from "./strings.ts";

const HASHES = "#".repeat(79);
const HASH_LINE = /^# ?#{19,}\s*$/;

/** Sphinx-Gallery starts each notebook with this cell, which its script does not hold. */
const FIRST_CELL = "%matplotlib inline";

const isEmptyString = (line: string | undefined): boolean => line === '""' || line === "''";

function proseMarker(line: string): string | undefined {
  if (isEmptyString(line) || HASH_LINE.test(line)) return line;
  return /^(?:"""|''')/.exec(line)?.[0];
}

function readCell(reading: Reading, start: number): CellRead {
  const { lines } = reading;
  const marker = proseMarker(lines[start] ?? "");
  if (marker === undefined) return readCodeCell(reading, start);
  const options = new Map(marker === HASHES ? [] : [["cell_marker", marker]]);
  const prose = (source: string[], sourceStart: number, end: number): CellRead => {
    const next = isBlank(lines[end]) ? end + 1 : end;
    return { type: "markdown", source, options, span: { start, sourceStart, end }, next };
  };
  if (isEmptyString(marker)) return prose([], start + 1, start + 1);
  if (marker.startsWith("#")) {
    const { end } = proseExtent(lines, start, (line) => line.startsWith("#"));
    const source = lines.slice(start + 1, end).map((line) => uncommented(line, reading.comment));
    return prose(source, start + 1, end);
  }
  const isBare = (at: number): boolean => lines[at]?.trim() === marker;
  const sourceStart = isBare(start) ? start + 1 : start;
  const last = findLine(lines, sourceStart, (line) => line.trimEnd().endsWith(marker));
  if (last >= lines.length) reading.warn(start, NEVER_CLOSED);
  const source = lines.slice(sourceStart, isBare(last) ? last : last + 1);
  if (sourceStart === start) source[0] = source[0]?.slice(3) ?? "";
  if (last < lines.length && !isBare(last)) source.push(source.pop()?.trimEnd().slice(0, -3) ?? "");
  return prose(source, sourceStart, Math.min(last + 1, lines.length));
}

function readCodeCell(reading: Reading, start: number): CellRead {
  const { lines } = reading;
  const strings = new StringTracker("python");
  let next = start;
  do strings.read(lines[next++] ?? "");
  while (next < lines.length && (strings.inString || proseMarker(lines[next] ?? "") === undefined));
  const end = next < lines.length && isBlank(lines[next - 1]) ? next - 1 : next;
  const source = readCode(lines.slice(start, end), start, reading);
  return { type: "code", source, options: new Map(), span: { start, sourceStart: start, end }, next };
}

/** An empty cell of prose between two cells of code only parts them. */
function arrange(cells: readonly CellRead[], first: number): CellRead[] {
  const span = { start: first, sourceStart: first, end: first };
  const all: CellRead[] = [{ type: "code", source: [FIRST_CELL], options: new Map(), span, next: first }, ...cells];
  const parts = (at: number): boolean =>
    all[at]?.type === "markdown" &&
    all[at].source.join("\n") === "" &&
    all[at - 1]?.type !== "markdown" &&
    all[at + 1]?.type === "code";
  return all.flatMap((cell, at) => {
    if (parts(at)) return [];
    return parts(at - 1) ? { ...cell, span: { ...cell.span, start: all[at - 1]?.span.start ?? 0 } } : cell;
  });
}

function writeCell({ type, source, metadata, language, rank }: CellToWrite, style: Style, next: Following): CellText {
  if (rank === "first" && type === "code" && source.join("\n") === FIRST_CELL) return { lines: [], opening: 0 };
  const parted = type !== "markdown" && next.cell && !next.cell.isBareProse ? { separator: '""' } : {};
  if (type === "code") return { lines: codeLines(source, language, style), opening: 0, ...parted };

  const marker = stringField(metadata, "cell_marker") ?? (rank !== "later" && type === "markdown" ? '"""' : HASHES);
  const prose = { isBareProse: type === "markdown", opening: 1, ...parted };
  if (source.length === 1 && source[0] === "") return { lines: [isEmptyString(marker) ? marker : '""'], ...prose };
  if (marker === '"""' || marker === "'''") return { lines: [marker].concat(source, marker), ...prose };
  const hashes = /^# ?#{19,}$/.test(marker) ? marker : HASHES;
  return { lines: [hashes].concat(source.map((line) => commented(line, style.comment))), ...prose };
}

export const sphinx: TextFormat = formatOf({
  ...listed("sphinx"),
  version: "1.1",
  commentsMagics: true,
  reader(reading) {
    if (field(reading.options, "rst2md") ?? field(reading.options, "sphinx_convert_rst2md"))
      throw new Problem("cannot be read with the option rst2md, which needs Sphinx-Gallery itself", {
        advice: "Turn sphinx_convert_rst2md off: the prose is then kept as reStructuredText.",
      });
    return (start) => readCell(reading, start);
  },
  arrange,
  enclosures: (lines, span) =>
    stringsWithMarkers(lines, span, "python", (at) => isEmptyString(lines[at]) || HASH_LINE.test(lines[at] ?? "")),
  write: writeCell,
});
