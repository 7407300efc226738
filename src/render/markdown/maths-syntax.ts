import type MarkdownIt from "markdown-it";
import type { StateBlock, StateInline } from "markdown-it";

const BEGIN = /\\begin\{([a-zA-Z]{1,20}\*?)\}/y;
// Bounds the search for the end of a block, which would otherwise be quadratic in unclosed ones.
const MOST_LINES = 200;

/** `$…$`, `$$…$$ (label)`, `\\(…\\)`, `\\[…\\]` and bare environments, as the tokens `maths_inline` and `maths_display`. */
export function mathsSyntax(md: MarkdownIt): void {
  md.inline.ruler.before("escape", "maths", inlineMaths);
  md.block.ruler.before("fence", "maths", blockMaths, { alt: ["paragraph", "reference", "blockquote", "list"] });
}

const absent = new WeakMap<StateInline, Map<string, number>>();

/** `indexOf` that remembers a miss, so that many openers with no closer cost one search. */
export function closerAt(state: StateInline, closer: string, from: number): number {
  const misses = absent.get(state) ?? new Map<string, number>();
  absent.set(state, misses);
  if (from >= (misses.get(closer) ?? Infinity)) return -1;
  const at = state.src.indexOf(closer, from);
  if (at < 0) misses.set(closer, from);
  return at + closer.length <= state.posMax ? at : -1;
}

function inlineMaths(state: StateInline, silent: boolean): boolean {
  const found = state.src[state.pos] === "$" ? dollars(state) : state.src[state.pos] === "\\" && backslashed(state);
  if (!found || found.tex.trim() === "") return false;
  if (!silent) state.push(found.type, "", 0).content = found.tex;
  state.pos = found.end;
  return true;
}

interface Found {
  readonly type: "maths_inline" | "maths_display";
  readonly tex: string;
  readonly end: number;
}

function between(state: StateInline, opener: string, closer: string, type: Found["type"]): Found | undefined {
  if (!state.src.startsWith(opener, state.pos)) return undefined;
  const at = closerAt(state, closer, state.pos + opener.length);
  return at < 0 ? undefined : { type, tex: state.src.slice(state.pos + opener.length, at), end: at + closer.length };
}

function dollars(state: StateInline): Found | undefined {
  const { src, pos } = state;
  if (src[pos + 1] === "$") return between(state, "$$", "$$", "maths_display");
  let at = closerAt(state, "$", pos + 1);
  while (at > 0 && src[at - 1] === "\\" && src[at - 2] !== "\\") at = closerAt(state, "$", at + 1);
  if (at < 0) return undefined;
  const tex = src.slice(pos + 1, at);
  // In "$5 and $10", "$5-$10" and "$HOME or $PATH" the second dollar opens a word; it closes nothing.
  const next = src.charAt(at + 1);
  const opensWord = /\d/.test(next) ? /^\d|\s$/.test(tex) : /[a-z{]/i.test(next) && /[\s/:]$/.test(tex);
  return opensWord || tex.includes("`") ? undefined : { type: "maths_inline", tex, end: at + 1 };
}

function backslashed(state: StateInline): Found | undefined {
  BEGIN.lastIndex = state.pos;
  const name = BEGIN.exec(state.src)?.[1];
  if (name === undefined) {
    return between(state, "\\\\(", "\\\\)", "maths_inline") ?? between(state, "\\\\[", "\\\\]", "maths_display");
  }
  const found = between(state, `\\begin{${name}}`, `\\end{${name}}`, "maths_display");
  return found && { ...found, tex: state.src.slice(state.pos, found.end) };
}

export function lineAt(state: StateBlock, line: number): string {
  return state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);
}

export function indentAt(state: StateBlock, line: number): number {
  return (state.sCount[line] ?? 0) - state.blkIndent;
}

/** As a block, so that a line of the formula is never taken for a list item or a heading's underline. */
function blockMaths(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const first = lineAt(state, start);
  BEGIN.lastIndex = 0;
  const name = BEGIN.exec(first)?.[1];
  if ((name === undefined && !first.startsWith("$$")) || indentAt(state, start) >= 4) return false;
  if (silent && isInsideFormula(state, start)) return false;
  const closer = name === undefined ? "$$" : `\\end{${name}}`;
  for (let line = start; line < Math.min(end, start + MOST_LINES); line++) {
    const text = lineAt(state, line);
    const at = text.indexOf(closer, line === start ? 2 : 0);
    if (at < 0) continue;
    const rest = /^(?:\(([^\s()]+)\))?$/.exec(text.slice(at + closer.length).trim());
    if (!rest) return false;
    if (silent) return true;
    const whole = state.getLines(start, line + 1, state.blkIndent, false).trim();
    const token = state.push("maths_display", "", 0);
    const closed = whole.lastIndexOf(closer);
    token.content = name === undefined ? whole.slice(2, closed) : whole.slice(0, closed + closer.length);
    token.info = rest[1] ?? "";
    state.line = line + 1;
    return true;
  }
  return false;
}

/** Whether the paragraph that `line` would interrupt has opened a formula in the middle of a line. */
function isInsideFormula(state: StateBlock, line: number): boolean {
  const end = state.bMarks[line] ?? 0;
  const before = state.src.slice(Math.max(state.bMarks[Math.min(state.line, line)] ?? 0, end - 2000), end);
  const isOdd = (pattern: RegExp): boolean => (before.match(pattern)?.length ?? 0) % 2 === 1;
  return isOdd(/\$\$/g) || before.trimEnd().endsWith(" $") || isOdd(/\\(begin|end)\{/g);
}
