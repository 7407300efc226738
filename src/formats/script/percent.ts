// Scripts in which `# %%` starts each cell.
import { listed } from "../catalogue.ts";
import { formatOf } from "../define.ts";
import type { FormatContext, TextFormat } from "../format.ts";
import { readHeader } from "../header.ts";
import { type CommentSyntax, commentSyntax, usualName } from "../languages.ts";
import { commented, indentOf, isBlank, textLines, uncommented } from "../lines.ts";
import { activeIn, activeTag } from "../options/active.ts";
import { isJsonStyle } from "../options/cell-options.ts";
import type { CellRead, CellText, CellToWrite, Reading, Style, Syntax } from "../syntax.ts";
import { codeLines, readCode } from "./code.ts";
import { parseMarker, printMarker } from "./marker.ts";
import { fromTripleQuotes, inTripleQuotes, quoteLines, warnOfCode } from "./prose.ts";
import { stringsWithMarkers, StringTracker } from "./strings.ts";

const MARKER_SIGN = /%%|<codecell>|In\[/;
const MARKER_SIGN_OR_QUOTE = /%%|<codecell>|In\[|["']/;
const MARKER = /^(?:%{2,}\s|(?:%%|<codecell>|In\[[\d ]*\]:?)\s*$)/;

/** What follows the `%%` of a marker line; undefined for any other line. Spyder's and nbconvert's markers count too. */
export function percentMarker(line: string, { prefix, suffix }: CommentSyntax): string | undefined {
  if (line === "# %%" && prefix === "#" && suffix === "") return "";
  if (!MARKER_SIGN.test(line)) return undefined;
  const trimmed = line.trimStart();
  if (!trimmed.startsWith(prefix)) return undefined;
  let text = trimmed.slice(prefix.length).trimStart();
  if (suffix !== "" && text.trimEnd().endsWith(suffix)) text = text.trimEnd().slice(0, -suffix.length);
  if (!MARKER.test(text)) return undefined;
  return text.startsWith("%%") ? text.slice(2) : "";
}

/** The first line after `start` that is a marker and stands in no string, or the end of the text. */
function nextMarker({ lines, comment }: Reading, start: number, language: string | undefined): number {
  let strings: StringTracker | undefined;
  for (let at = start; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (!MARKER_SIGN_OR_QUOTE.test(line)) continue;
    if (at > start && !strings?.inString && percentMarker(line, comment) !== undefined) return at;
    (strings ??= new StringTracker(language)).read(line);
  }
  return lines.length;
}

const FENCE = /^\s*(?:[-+*] +|\d+[.)] +)?(`{3,}(?=[^`]*$)|~{3,}|:{3,}|\$\$(?!.*\$\$))/;

/**
 * Like `nextMarker`, below prose, where `%%` may start a comment in a diagram, a formula or MATLAB. Such a line stands
 * in a block that is indented, or fenced and closed. It names no cell type, and no empty line sets it apart.
 */
function markerBelowProse(reading: Reading, start: number): number {
  const { lines, comment } = reading;
  let fence: string | undefined;
  let firstInFence: number | undefined;
  for (let at = start + 1; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const marker = percentMarker(line, comment);
    const text = uncommented(line, comment);
    if (marker !== undefined) {
      const isInBlock = line.startsWith(comment.prefix) && (fence !== undefined || /^(?: {4}|\t)/.test(text));
      if (!isInBlock || isBlank(lines[at - 1]) || parseMarker(marker).type) return firstInFence ?? at;
      if (fence !== undefined) firstInFence ??= at;
    } else if (!line.startsWith(comment.prefix) && !isBlank(line)) {
      return firstInFence ?? nextMarker(reading, at, reading.language);
    } else if (fence === undefined) fence = FENCE.exec(text)?.[1];
    else if (closes(text.trim(), fence)) {
      fence = undefined;
      firstInFence = undefined;
    }
  }
  return firstInFence ?? lines.length;
}

function closes(text: string, fence: string): boolean {
  return fence === "$$" ? text.endsWith(fence) : text.startsWith(fence) && /^[`~:]+$/.test(text);
}

function readCell(reading: Reading, start: number): CellRead {
  const { lines, comment, extension } = reading;
  const marker = percentMarker(lines[start] ?? "", comment);
  if (marker !== undefined && isJsonStyle(marker)) reading.reveal("cell_metadata_json", true);
  const { type: stated, options } = parseMarker(marker ?? "");
  const type = stated ?? (activeIn(".ipynb", options) === false ? "raw" : "code");
  const named = options.get("language");
  const language = typeof named === "string" ? named : reading.language;

  const nearest = nextMarker(reading, start, language);
  const mayBeProse = (stated ?? "code") !== "code" && nearest < lines.length && !isBlank(lines[nearest - 1]);
  const next = mayBeProse ? markerBelowProse(reading, start) : nearest;
  const endsWithTwo =
    next - start >= 3 && isBlank(lines[next - 2]) && isBlank(lines[next - 1]) && !isBlank(lines[next - 3]);
  const end = next - (endsWithTwo ? 2 : Number(lines[next - 1] === ""));
  const isActiveNowhere = type === "raw" && options.get("active") === "" && options.delete("active");

  let sourceStart = marker === undefined ? start : start + 1;
  const body = lines.slice(sourceStart, end);
  const runs =
    activeIn(extension, options) ??
    ((type === "code" || (isActiveNowhere && !stated)) && language === reading.language);
  const mayBeQuoted = !(activeIn(extension, options) ?? type === "code") && extension === ".py";
  const quoted = mayBeQuoted ? fromTripleQuotes(body) : undefined;
  let source: string[];
  if (quoted) {
    options.set("cell_marker", quoted.marker);
    sourceStart += quoted.skipped;
    source = quoted.source;
  } else if (runs && type !== "markdown") {
    source = readCode(body, sourceStart, reading, { language });
  } else {
    if (stated && stated !== "code") warnOfCode(body, sourceStart, stated, reading);
    source = body.map((line) => uncommented(line, comment));
  }
  return { type, source, options, span: { start, sourceStart, end }, next, body };
}

function writeCell(cell: CellToWrite, style: Style): CellText {
  const { type, options, language } = cell;
  const isOwn = usualName(language ?? "") === usualName(style.language ?? "");
  const runs = activeIn(style.extension, options) ?? isOwn;
  if (type === "raw" && options.get("active") === "") options.delete("active");
  const isCode = type === "code" || (type === "raw" && (options.has("active") || activeTag(options) !== undefined));

  const text = printMarker(isCode ? "code" : type, options, style);
  const marker = commented(text === "" || text.startsWith("%") ? `%%${text}` : `%% ${text}`, style.comment);

  if (!isCode || !runs) {
    const quoted = inTripleQuotes(cell, style);
    const lines = quoted ?? cell.source.map((line) => commented(line, style.comment));
    return { lines: [marker].concat(lines), opening: 1 + (quoted ? quoteLines(quoted) : 0) };
  }
  const lines = codeLines(cell.source, language, style);
  const indent = isBlank(lines[0]) ? "" : indentOf(lines[0] ?? "");
  return { lines: [indent + marker].concat(lines.length === 1 && lines[0] === "" ? [] : lines), opening: 1 };
}

function recognises(text: string, { extension }: FormatContext): boolean {
  const comment = commentSyntax(extension);
  if (!comment) return false;
  const lines = textLines(text);
  const strings = new StringTracker(extension.toLowerCase() === ".r" ? "R" : "python");
  const isMarker = (line: string): boolean => {
    const found = !strings.inString && percentMarker(line, comment) !== undefined;
    strings.read(line);
    return found;
  };
  return lines.some(isMarker) || readHeader(lines, comment).hasJupyterKey;
}

const syntax: Syntax = {
  ...listed("percent"),
  version: "1.3",
  commentsMagics: true,
  reader: (reading) => (start) => readCell(reading, start),
  enclosures: (lines, span, style) =>
    stringsWithMarkers(
      lines,
      span,
      style.language,
      (at) => percentMarker(lines[at] ?? "", style.comment) !== undefined,
    ),
  write: writeCell,
};

export const percent: TextFormat = { ...formatOf(syntax), recognises };

export const hydrogen: TextFormat = {
  ...formatOf({ ...syntax, name: "hydrogen", commentsMagics: false, keepsLanguageMagics: true }),
  recognises,
};
