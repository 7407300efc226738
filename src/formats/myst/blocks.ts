// Just enough of CommonMark's block structure to tell which fences and `+++` lines stand at the top level.
// A Markdown parser would add its start-up to every commit.
import { findLine, isBlank } from "../lines.ts";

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
  | { readonly kind: "nested"; readonly start: number };

const FENCE = /^( {0,3})(`{3,}|~{3,})/;
const CELL = /^\{(code|raw)-cell\}/;
const NESTED_CELL = /^[\s>]*(?:`{3,}|~{3,})\{code-cell\}/;
const BREAK = /^ {0,3}\+[ \t]*\+[ \t]*\+[+ \t]*/;
const LIST_ITEM = /^( {0,3}(?:[-+*]|\d{1,9}[.)]))(?:$|( {1,4})(?! )|[ \t])/;
const COLON_DIRECTIVE = /^ {0,3}(:{3,}) ?\{[\w:-]/;
const HEADING = /^ {0,3}#{1,6}(?:\s|$)/;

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

const indentWidth = (line: string): number => (/^[ \t]*/.exec(line)?.[0] ?? "").replace(/ {0,3}\t/g, "    ").length;

function isRule(line: string): boolean {
  const signs = line.replace(/[ \t]/g, "");
  return /^(?:-{3,}|\*{3,}|_{3,})$/.test(signs);
}

function fenceOpened(line: string): { indent: number; fence: string; info: string } | undefined {
  const [opening, indent = "", fence = ""] = FENCE.exec(line) ?? [];
  const info = line.slice(opening?.length);
  return opening && !(fence.startsWith("`") && info.includes("`")) ? { indent: indent.length, fence, info } : undefined;
}

function closes(line: string, fence: string): boolean {
  const [opening = "", , signs = ""] = FENCE.exec(line) ?? [];
  return signs.startsWith(fence) && isBlank(line.slice(opening.length));
}

function htmlEnd(line: string, inParagraph: boolean): RegExp | undefined {
  const text = line.trimStart();
  if (!text.startsWith("<")) return undefined;
  return HTML.find(([start]) => start.test(text))?.[1] ?? (!inParagraph && LONE_TAG.test(text) ? /^\s*$/ : undefined);
}

/** A cell inside `:::{directive}` counts as nested only once that is closed, since an unclosed one is only text. */
export function topLevelBlocks(lines: readonly string[], first: number): Block[] {
  const blocks: Block[] = [];
  const noteNested = (start: number): void => {
    if (NESTED_CELL.test(lines[start] ?? "")) blocks.push({ kind: "nested", start });
  };
  let inParagraph = false;
  let itemIndent: number | undefined;
  let directive: { colons: string; firstBlock: number } | undefined;
  for (let at = first; at < lines.length; at++) {
    const line = lines[at] ?? "";
    if (isBlank(line)) {
      inParagraph = false;
      continue;
    }
    const indent = indentWidth(line);
    if (itemIndent !== undefined && indent >= itemIndent) {
      noteNested(at);
      inParagraph = !FENCE.test(line.trimStart());
      continue;
    }
    if (indent >= 4) {
      if (!inParagraph) itemIndent = undefined;
      continue;
    }
    const wasInParagraph: boolean = inParagraph;
    const outerItem = itemIndent;
    inParagraph = false;
    itemIndent = undefined;
    const opened = fenceOpened(line);
    const cut = BREAK.exec(line);
    const html = htmlEnd(line, wasInParagraph);
    const item = LIST_ITEM.exec(line);
    if (opened) {
      const close = findLine(lines, at + 1, (other) => closes(other, opened.fence));
      const [directiveName, kind] = CELL.exec(opened.info) ?? [];
      const argument = opened.info.slice(directiveName?.length).trim();
      if (kind) blocks.push({ kind: kind === "raw" ? "raw" : "code", start: at, close, indent, argument });
      else if (/^\{(?!code(?:-block)?\})/.test(opened.info)) while (++at < close) noteNested(at);
      at = close;
    } else if (cut) {
      blocks.push({ kind: "break", start: at, text: line.slice(cut[0].length).trim() });
      directive = undefined;
    } else if (html) at = findLine(lines, at, (other) => html.test(other));
    else if (isRule(line) || HEADING.test(line)) continue;
    else if (item && (!wasInParagraph || outerItem !== undefined || /^ *(?:\D|1[.)])\s+\S/.test(line))) {
      itemIndent = (item[1]?.length ?? 0) + (item[2]?.length ?? 1);
      inParagraph = !FENCE.test(line.slice(itemIndent));
    } else {
      // A paragraph of a list item may go on without its indent.
      if (wasInParagraph) itemIndent = outerItem;
      inParagraph = true;
      noteNested(at);
      const colons = COLON_DIRECTIVE.exec(line)?.[1];
      if (colons) directive ??= { colons, firstBlock: blocks.length };
      else if (directive && /^:+$/.test(line.trim()) && line.includes(directive.colons)) {
        for (const { start } of blocks.splice(directive.firstBlock)) noteNested(start);
        directive = undefined;
      }
    }
  }
  return blocks;
}
