import type MarkdownIt from "markdown-it";
import type { StateBlock, StateCore, StateInline } from "markdown-it";

const BEGIN = /\\begin\{([a-zA-Z]{1,20}\*?)\}/y;
// Bounds the search for the end of a block, which would otherwise be quadratic in unclosed ones.
const MOST_LINES = 200;

/** `$…$`, `$$…$$ (label)` or `{#label}`, `\\(…\\)`, `\\[…\\]` and bare environments, as the tokens `maths_inline` and `maths_display`. */
export function mathsSyntax(md: MarkdownIt): void {
  md.core.ruler.after("normalize", "hide_bars", hideBars);
  md.core.ruler.after("block", "show_bars", showBars);
  md.inline.ruler.before("escape", "maths", inlineMaths);
  md.block.ruler.before("fence", "maths", blockMaths, { alt: ["paragraph", "reference", "blockquote", "list"] });
}

/** Searches a text for what ends a formula or a role. A miss is remembered, so many openers with no closer cost little. */
class Closers {
  readonly text: string;
  readonly #misses = new Map<string, number>();

  constructor(text: string) {
    this.text = text;
  }

  at(closer: string, from: number): number {
    if (from >= (this.#misses.get(closer) ?? Infinity)) return -1;
    const at = this.text.indexOf(closer, from);
    if (at < 0) this.#misses.set(closer, from);
    return at;
  }
}

const closersByState = new WeakMap<StateInline, Closers>();

export function closersOf(state: StateInline): Closers {
  const closers = closersByState.get(state) ?? new Closers(state.src);
  closersByState.set(state, closers);
  return closers;
}

/** A formula, and where it stands with its delimiters. */
export interface Delimited {
  readonly tex: string;
  readonly layout: "inline" | "display";
  readonly start: number;
  readonly end: number;
}

function inlineMaths(state: StateInline, silent: boolean): boolean {
  const found = "$\\".includes(state.src.charAt(state.pos)) ? delimitedAt(closersOf(state), state.pos) : undefined;
  if (!found || found.end > state.posMax) return false;
  if (!silent) state.push(`maths_${found.layout}`, "", 0).content = found.tex;
  state.pos = found.end;
  return true;
}

/** The formulae in a text that is not Markdown, where one backslash is enough before a bracket. */
export function delimitedIn(text: string): Delimited[] {
  const closers = new Closers(text);
  const found: Delimited[] = [];
  const openers = /\\[^]?|\$/g;
  for (let opener = openers.exec(text); opener; opener = openers.exec(text)) {
    const { index } = opener;
    const formula =
      delimitedAt(closers, index) ??
      between(closers, index, "\\(", "\\)", "inline") ??
      between(closers, index, "\\[", "\\]", "display");
    if (!formula) continue;
    found.push(formula);
    openers.lastIndex = formula.end;
  }
  return found;
}

function delimitedAt(closers: Closers, start: number): Delimited | undefined {
  const { text } = closers;
  if (text.startsWith("$$", start)) return between(closers, start, "$$", "$$", "display");
  if (text[start] === "$") return dollars(closers, start);
  const whole = (found: Delimited | undefined): Delimited | undefined =>
    found && { ...found, tex: text.slice(start, found.end) };
  BEGIN.lastIndex = start;
  const name = BEGIN.exec(text)?.[1];
  if (name !== undefined) return whole(between(closers, start, `\\begin{${name}}`, `\\end{${name}}`, "display"));
  return (
    between(closers, start, "\\\\(", "\\\\)", "inline") ??
    between(closers, start, "\\\\[", "\\\\]", "display") ??
    whole(between(closers, start, "\\eqref{", "}", "inline") ?? between(closers, start, "\\ref{", "}", "inline"))
  );
}

function between(
  closers: Closers,
  start: number,
  opener: string,
  closer: string,
  layout: Delimited["layout"],
): Delimited | undefined {
  const at = closers.text.startsWith(opener, start) ? closers.at(closer, start + opener.length) : -1;
  const tex = at < 0 ? "" : closers.text.slice(start + opener.length, at);
  return tex.trim() === "" ? undefined : { tex, layout, start, end: at + closer.length };
}

const MOST_INNER_DOLLARS = 8;

function dollars(closers: Closers, start: number): Delimited | undefined {
  const { text } = closers;
  const nextDollar = (from: number): number => {
    let at = closers.at("$", from);
    while (at > 0 && text[at - 1] === "\\" && text[at - 2] !== "\\") at = closers.at("$", at + 1);
    return at;
  };
  const isInBraces = (at: number): boolean => {
    const braces = text.slice(start, at).replace(/\\.|[^{}]/gs, "");
    return braces.replaceAll("}", "").length > braces.length / 2;
  };
  // A dollar in braces, as in \text{if $x$}, closes nothing, unless the braces never end.
  const first = nextDollar(start + 1);
  let at = first;
  for (let n = 0; at > 0 && isInBraces(at); n++) at = n < MOST_INNER_DOLLARS ? nextDollar(at + 1) : -1;
  if (at < 0) at = first;
  const tex = at < 0 ? "" : text.slice(start + 1, at);
  // In "$5 and $10", "$5-$10" and "$HOME or $PATH" the second dollar opens a word; it closes nothing.
  const next = text.charAt(at + 1);
  const opensWord = /\d/.test(next) ? /^\d|\s$/.test(tex) : /[a-z{]/i.test(next) && /[\s/:]$/.test(tex);
  return opensWord || tex.includes("`") || tex.trim() === ""
    ? undefined
    : { tex, layout: "inline", start, end: at + 1 };
}

/** markdown-it has taken this character out of the source, so it is free to stand for a bar. */
const HIDDEN_BAR = "\0";

/** A table is cut into cells before its formulae are found, so their bars are hidden meanwhile. */
function hideBars(state: StateCore): void {
  if (!state.src.includes("|") || !state.src.includes("$")) return;
  const cellsIn = (row: string): number =>
    row
      .replace(/^[\s>]*\|/, "")
      .trimEnd()
      .replace(/\|$/, "")
      .split(/(?<!\\)\|/).length;
  const isRule = (row = ""): boolean => /^[\s>|:-]+$/.test(row) && row.includes("-") && row.includes("|");
  let columns = 0;
  const lines = state.src.split("\n").map((line, i, all) => {
    if (isRule(all[i + 1])) columns = cellsIn(all[i + 1] ?? "");
    else if (line.trim() === "") columns = 0;
    let row = line;
    for (const { start, end, tex } of columns > 0 ? delimitedIn(line).slice(0, 100) : []) {
      const hidden = row.slice(0, start) + row.slice(start, end).replaceAll("|", HIDDEN_BAR) + row.slice(end);
      // In "| 5$ | 6$ |" the bar is needed.
      if (cellsIn(hidden) >= columns && !/^\s*\|\s/.test(tex)) row = hidden;
    }
    return row;
  });
  state.src = lines.join("\n");
}

function showBars({ tokens }: StateCore): void {
  for (const token of tokens) token.content = token.content.replaceAll(HIDDEN_BAR, "|");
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
    const rest = /^(?:\(([^\s()]+)\)|\{#([^\s{}]+)\})?$/.exec(text.slice(at + closer.length).trim());
    if (!rest) return false;
    if (silent) return true;
    const whole = state.getLines(start, line + 1, state.blkIndent, false).trim();
    const token = state.push("maths_display", "", 0);
    const closed = whole.lastIndexOf(closer);
    token.content = name === undefined ? whole.slice(2, closed) : whole.slice(0, closed + closer.length);
    token.info = rest[1] ?? rest[2] ?? "";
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
