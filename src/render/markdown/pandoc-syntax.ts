// What Quarto takes from Pandoc's Markdown: blocks between colons, attributes in braces, and citations.
import type MarkdownIt from "markdown-it";
import type { StateBlock, StateInline } from "markdown-it";
import { indentAt, lineAt } from "./maths-syntax.ts";

const ATTRIBUTES = String.raw`\{ *(?:[#.][\w-]|[\w-]+=|- *(?=\}))[^{}\n]{0,999}\}`;
/** `::: {.class}` or `::: class`. MyST's `:::{name}` is none. */
const OPENER = new RegExp(String.raw`^:{3,} *(${ATTRIBUTES}|\{ *\}|[a-zA-Z][\w-]*) *:*$`);
const ANY_OPENER = /^:{3,} *[^\s:]/;
const CLOSER = /^:{3,}$/;

/** At the end of a heading. */
export const TRAILING_ATTRIBUTES = new RegExp(`${ATTRIBUTES}$`);

/** Gives the tokens `div`, `span` and `citation`, and an image's attributes in its `info`. */
export function pandocSyntax(md: MarkdownIt): void {
  md.block.ruler.before("fence", "div", div, { alt: ["paragraph", "reference", "blockquote", "list"] });
  md.inline.ruler.after("image", "pandoc", inline);
}

/** Unlike MyST's, these nest without more colons. */
function div(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const first = lineAt(state, start).trimEnd();
  const attributes = OPENER.exec(first)?.[1];
  if ((attributes === undefined && !CLOSER.test(first)) || indentAt(state, start) >= 4) return false;
  if (silent) return true;
  state.line = start + 1;
  // A block that holds a code cell opens in one Markdown cell and closes in a later one.
  if (attributes === undefined) return true;
  let depth = 1;
  let fence = "";
  for (; state.line < end && depth > 0; state.line++) {
    const text = lineAt(state, state.line).trimEnd();
    if (text !== "" && indentAt(state, state.line) < 0) break;
    if (fence !== "") fence = text.startsWith(fence) && /^[`~]+$/.test(text) ? "" : fence;
    else if (CLOSER.test(text)) depth--;
    else if (ANY_OPENER.test(text)) depth++;
    else fence = /^(`{3,}(?!.*`)|~{3,})/.exec(text)?.[0] ?? "";
  }
  const token = state.push("div", "", 0);
  token.info = attributes;
  token.map = [start, state.line];
  token.content = state.getLines(start + 1, depth === 0 ? state.line - 1 : state.line, state.sCount[start] ?? 0, true);
  return true;
}

const OF_IMAGE = new RegExp(ATTRIBUTES, "y");
const SPAN = new RegExp(String.raw`\[([^[\]]{0,999})\](${ATTRIBUTES})`, "y");
const CITATION =
  /\[[\p{L}\p{N}\s.,;:-]{0,80}(?<![\p{L}\p{N}])@\w[\p{L}\p{N}\s.,;:@_–-]{0,400}\]|(?<![\p{L}\p{N}/])@\w+(?:[-:.]\w+)*/uy;

function inline(state: StateInline, silent: boolean): boolean {
  const matchOf = (pattern: RegExp): RegExpExecArray | undefined => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match || pattern.lastIndex > state.posMax) return undefined;
    state.pos = pattern.lastIndex;
    return match;
  };
  // Nothing here can hide the end of a link's text, which is all that a silent run looks for.
  if (silent || !"{[@".includes(state.src.charAt(state.pos))) return false;
  const last = state.pending === "" ? state.tokens.at(-1) : undefined;
  const attributes = last?.type === "image" || last?.type === "link_close" ? matchOf(OF_IMAGE) : undefined;
  if (last && attributes) {
    last.info = attributes[0];
    return true;
  }
  const span = matchOf(SPAN);
  const citation = span ? undefined : matchOf(CITATION);
  if (span) Object.assign(state.push("span", "", 0), { content: span[1], info: span[2] });
  if (citation) state.push("citation", "", 0).content = citation[0];
  return (span ?? citation) !== undefined;
}
