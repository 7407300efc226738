// Just enough of CommonMark's block structure, with MyST's colon fences, to tell which fences and `+++` lines stand at
// the top level. A Markdown parser would add its start-up to every commit.
import type { Enclosure } from "../format.ts";
import { findLine, isBlank, linesWhere } from "../lines.ts";

export type Block =
  | { readonly kind: "break"; readonly start: number; readonly text: string }
  | {
      readonly kind: "code" | "raw";
      readonly start: number;
      /** Past the text's end if the fence is never closed. */
      readonly close: number;
      readonly indent: number;
      readonly argument: string;
    }
  /** A `{code-cell}` that its author may take for a cell. */
  | { readonly kind: "nested"; readonly start: number }
  | { readonly kind: "in-colons"; readonly start: number };

export interface Structure {
  readonly blocks: readonly Block[];
  /** The fences and HTML blocks at the top level that hold a line which would otherwise start a cell. */
  readonly enclosures: readonly Enclosure[];
}

const FENCE = /^( {0,3})(`{3,}|~{3,}|:{3,})/;
const CELL = /^\{(code|raw)-cell\}/;
const NESTED_CELL = /^[\s>]*(?:`{3,}|~{3,})\{code-cell\}/;
const BREAK = /^ {0,3}\+[ \t]*\+[ \t]*\+[+ \t]*/;
const QUOTE = /^ {0,3}> ?/;
const LIST_ITEM = /^( {0,3}(?:[-+*]|\d{1,9}[.)]))(?: *$|( {1,4})(?! )| )/;
/** Only such an item can cut a paragraph short. */
const FIRST_ITEM = /^ *(?:\D|0*1[.)]) +\S/;
const RULE = /^ *(?:(?:- *){3,}|(?:\* *){3,}|(?:_ *){3,})$/;
/** A heading, or MyST's comment or target. */
const ONE_LINER = /^ *(?:#{1,6}(?: |$)|%|\(.+\)= *$)/;
const UNDERLINE = /^ *(?:=+|-+) *$/;

/** MyST's parser goes no deeper. */
const MAX_NESTING = 20;

const BLOCK_TAGS =
  `address article aside base basefont blockquote body caption center col colgroup dd details dialog dir
  div dl dt fieldset figcaption figure footer form frame frameset h[1-6] head header hr html iframe legend li link main
  menu menuitem nav noframes ol optgroup option p param search section summary table tbody td tfoot th thead title tr
  track ul`.replace(/\s+/g, "|");

/** How each kind of HTML block starts, and what its last line holds. */
const HTML: readonly (readonly [RegExp, RegExp])[] = [
  [/^<(?:script|pre|style|textarea)(?:\s|>|$)/i, /<\/(?:script|pre|style|textarea)>/i],
  [/^<!--/, /-->/],
  [/^<\?/, /\?>/],
  [/^<![A-Z]/, />/],
  [/^<!\[CDATA\[/, /\]\]>/],
  [new RegExp(`^</?(?:${BLOCK_TAGS})(?:\\s|/?>|$)`, "i"), /^\s*$/],
];
const LONE_TAG = /^<\/?[a-z][a-z\d-]*(?:\s[^<>]*|\/)?>\s*$/i;

interface Fence {
  readonly indent: number;
  readonly signs: string;
  readonly info: string;
}

/** A block of several lines in which no other block starts. */
interface Verbatim {
  readonly fence?: Fence;
  readonly isLastLine: (line: string) => boolean;
}

/** A quote, or a list item with the indent of its content. */
type Container = "quote" | { readonly indent: number };

export function structureOf(lines: readonly string[], first: number): Structure {
  const blocks: Block[] = [];
  const enclosures: Enclosure[] = [];
  const scanner = new Scanner();
  for (let at = first; at < lines.length; at++) {
    const line = lines[at] ?? "";
    const started = scanner.read(withoutTabs(line));
    if (started === "break") blocks.push({ kind: "break", start: at, text: line.replace(BREAK, "").trim() });
    else if (started === "nested-cell") blocks.push({ kind: "nested", start: at });
    else if (started) {
      const { fence, isLastLine } = started;
      const close = findLine(lines, fence ? at + 1 : at, isLastLine);
      for (const block of fence ? fencedBlocks(lines, at, close, fence) : []) blocks.push(block);
      const enclosure = enclosureOf(lines, at, close, fence);
      if (enclosure) enclosures.push(enclosure);
      at = close;
    }
  }
  return { blocks, enclosures };
}

function fencedBlocks(lines: readonly string[], start: number, close: number, { signs, info, indent }: Fence): Block[] {
  const hasColons = signs.startsWith(":");
  const [directive, kind] = CELL.exec(info) ?? [];
  if (directive && hasColons) return [{ kind: "in-colons", start }];
  if (directive) {
    const argument = info.slice(directive.length).trim();
    return [{ kind: kind === "raw" ? "raw" : "code", start, close, indent, argument }];
  }
  const isExample = !hasColons && !/^\{(?!code(?:-block)?\})/.test(info);
  const inner = isExample ? [] : linesWhere(lines, start + 1, close, (line) => NESTED_CELL.test(line));
  return inner.map((line) => ({ kind: "nested", start: line }));
}

function enclosureOf(lines: readonly string[], start: number, close: number, own?: Fence): Enclosure | undefined {
  const markers = linesWhere(lines, start + 1, close, (line) => line.includes("-cell}") || line.includes("+++")).filter(
    (at) => BREAK.test(lines[at] ?? "") || CELL.test(fenceOpened(lines[at] ?? "")?.info ?? ""),
  );
  if (markers.length === 0) return undefined;
  // A fence of its own kind inside it was meant to start a block, and the closing line is that block's.
  const isRival = (line: string): boolean => !!own && !!fenceOpened(line)?.signs.startsWith(own.signs);
  const isClosed = close < lines.length && linesWhere(lines, start + 1, close, isRival).length === 0;
  return { what: own ? "fence" : "HTML block", start, close, isClosed, markers };
}

/** Follows the lists and quotes that are open, line by line. */
class Scanner {
  readonly #containers: Container[] = [];
  #open: Verbatim | "paragraph" | "empty-item" | undefined;

  /** Says what the line starts. The caller steps over a `Verbatim`, which stands at the top level. */
  read(line: string): Verbatim | "break" | "nested-cell" | undefined {
    const { rest, depth } = this.#continued(line);
    const isInAll = depth === this.#containers.length;
    const open = this.#open;
    if (isInAll && typeof open === "object") {
      if (open.isLastLine(rest)) this.#open = undefined;
      return open.fence?.signs.startsWith(":") && NESTED_CELL.test(rest) ? "nested-cell" : undefined;
    }
    // A paragraph may go on without the indent or the sign of its containers.
    if (open === "paragraph" && !endsParagraph(rest, this.#containers[depth])) return undefined;
    this.#containers.length = depth;
    this.#open = undefined;
    return open === "paragraph" && isInAll && UNDERLINE.test(rest) ? undefined : this.#start(rest);
  }

  /** How many of the containers the line goes on with, and what follows their signs. */
  #continued(line: string): { rest: string; depth: number } {
    let rest = line;
    let depth = 0;
    for (const container of this.#containers) {
      if (container === "quote") {
        if (!QUOTE.test(rest)) break;
        rest = rest.replace(QUOTE, "");
      } else if (isBlank(rest)) {
        if (this.#open === "empty-item" && depth === this.#containers.length - 1) break;
      } else if (indentWidth(rest) < container.indent) break;
      else rest = rest.slice(container.indent);
      depth++;
    }
    return { rest, depth };
  }

  #start(line: string): Verbatim | "break" | "nested-cell" | undefined {
    let rest = line;
    while (this.#containers.length < MAX_NESTING && !BREAK.test(rest) && !RULE.test(rest)) {
      const [signs, marker, gap = " "] = QUOTE.exec(rest) ?? LIST_ITEM.exec(rest) ?? [];
      if (signs === undefined) break;
      this.#containers.push(marker === undefined ? "quote" : { indent: marker.length + gap.length });
      rest = rest.slice(signs.length);
      if (marker !== undefined && isBlank(rest)) this.#open = "empty-item";
    }
    if (isBlank(rest) || indentWidth(rest) >= 4) return undefined;
    const isTopLevel = this.#containers.length === 0;
    if (BREAK.test(rest)) return isTopLevel ? "break" : undefined;
    const verbatim = verbatimOpened(rest);
    if (!verbatim) {
      if (!RULE.test(rest) && !ONE_LINER.test(rest)) this.#open = "paragraph";
      return undefined;
    }
    if (isTopLevel) return verbatim;
    if (verbatim.fence || !verbatim.isLastLine(rest)) this.#open = verbatim;
    return NESTED_CELL.test(rest) ? "nested-cell" : undefined;
  }
}

/** `left` is the outermost of the paragraph's containers that the line does not go on with. */
function endsParagraph(line: string, left: Container | undefined): boolean {
  if (isBlank(line)) return true;
  // Short of a list item's indent, no line counts as indented code.
  const text = typeof left === "object" ? line.trimStart() : line;
  if (indentWidth(text) >= 4) return false;
  if (fenceOpened(text) || [BREAK, QUOTE, RULE, ONE_LINER].some((start) => start.test(text))) return true;
  if (HTML.some(([start]) => start.test(text.trimStart()))) return true;
  if (left) return LIST_ITEM.test(line);
  return UNDERLINE.test(line) || (LIST_ITEM.test(line) && FIRST_ITEM.test(line));
}

function verbatimOpened(line: string): Verbatim | undefined {
  const fence = fenceOpened(line);
  if (fence) return { fence, isLastLine: (other) => closes(other, fence) };
  const text = line.trimStart();
  if (!text.startsWith("<")) return undefined;
  const end = HTML.find(([start]) => start.test(text))?.[1] ?? (LONE_TAG.test(text) ? /^\s*$/ : undefined);
  return end && { isLastLine: (other) => end.test(other) };
}

function fenceOpened(line: string): Fence | undefined {
  const [opening, indent = "", signs = ""] = FENCE.exec(line) ?? [];
  const info = line.slice(opening?.length);
  return opening && !(signs.startsWith("`") && info.includes("`")) ? { indent: indent.length, signs, info } : undefined;
}

function closes(line: string, fence: Fence): boolean {
  const [opening = "", , signs = ""] = FENCE.exec(line) ?? [];
  return signs.startsWith(fence.signs) && isBlank(line.slice(opening.length));
}

const indentWidth = (line: string): number => line.search(/[^ ]|$/);

/** A tab reaches to the next multiple of four columns. */
function withoutTabs(line: string): string {
  if (!line.includes("\t")) return line;
  return line.split("\t").reduce((left, part) => left + " ".repeat(4 - (left.length % 4)) + part);
}
