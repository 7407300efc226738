import MarkdownIt, { type PluginSimple, type StateBlock, type StateInline, type Token } from "markdown-it";
import footnotes from "markdown-it-footnote";
import { closersOf, indentAt, lineAt, mathsSyntax } from "./maths-syntax.ts";
import { pandocSyntax } from "./pandoc-syntax.ts";

/** Shared by the cells of a notebook, so that a link or a footnote can be defined in any of them. */
export interface Definitions {
  /** In a MyST notebook a line that starts with `%` is a comment. In any other it is text. */
  readonly dialect: "myst" | "jupyter";
  readonly references?: object;
  readonly footnotes?: { readonly refs?: object };
}

/** Gives each cell the definitions of all `sources`. Its own come first, as in Jupyter, where it sees no others. */
export function definitionsOf(
  sources: readonly string[],
  dialect: Definitions["dialect"],
): (cell: number) => Definitions {
  const own = sources.map((source) => {
    const found: Definitions = { dialect };
    if (source.includes("]:")) blockTokens(source, found);
    return found;
  });
  const references = {};
  const refs = {};
  for (const found of own.toReversed()) {
    Object.assign(references, found.references);
    Object.assign(refs, found.footnotes?.refs);
  }
  const over = (shared: object, first?: object): object => Object.assign(Object.create(shared) as object, first);
  const footnotes = { refs: Object.fromEntries(Object.keys(refs).map((label) => [label, -1])) };
  return (cell) => ({ dialect, references: over(references, own[cell]?.references), footnotes });
}

const INTERRUPTS = { alt: ["paragraph", "reference", "blockquote", "list"] };

let parser: MarkdownIt | undefined;

function markdown(): MarkdownIt {
  if (parser) return parser;
  parser = new MarkdownIt({ html: true, linkify: true }).use(footnotes as unknown as PluginSimple).use(mathsSyntax);
  parser.use(pandocSyntax);
  parser.disable(["footnote_inline", "footnote_tail"]);
  // Else a file name such as model.py would become a link.
  parser.linkify.set({ fuzzyLink: false });
  // Addresses are judged where links and images are made.
  parser.validateLink = () => true;
  parser.inline.ruler.before("backticks", "role", role);
  parser.block.ruler.before("fence", "colon_fence", colonFence, INTERRUPTS);
  parser.block.ruler.before("hr", "myst_line", mystLine, INTERRUPTS);
  return parser;
}

export const blockTokens = (source: string, env: Definitions): Token[] => markdown().parse(source, env);

export const inlineTokens = (source: string, env: Definitions): Token[] => markdown().parseInline(source, env);

const ROLE = /\{([a-zA-Z][\w:.+-]{0,40})\}(`{1,8})(?!`)/y;

function role(state: StateInline, silent: boolean): boolean {
  ROLE.lastIndex = state.pos;
  const [opening, name, ticks] = ROLE.exec(state.src) ?? [];
  if (!opening || !name || !ticks) return false;
  const start = state.pos + opening.length;
  const end = closersOf(state).at(ticks, start);
  if (end < 0 || end + ticks.length > state.posMax) return false;
  if (!silent) {
    const token = state.push("role", "", 0);
    token.info = name;
    token.content = state.src.slice(start, end).replaceAll("\n", " ");
  }
  state.pos = end + ticks.length;
  return true;
}

/** `:::{note}`, and `:::note Title`, which give the same token as a fence of backticks. */
function colonFence(state: StateBlock, start: number, end: number, silent: boolean): boolean {
  const [, colons, rest] = /^(:{3,}) *((?:\{[a-z][\w:.+-]*\}|[a-z]).*)$/i.exec(lineAt(state, start)) ?? [];
  if (!colons || !rest || indentAt(state, start) >= 4) return false;
  if (silent) return true;
  let line = start + 1;
  let isClosed = false;
  for (; line < end && !isClosed; line++) {
    const text = lineAt(state, line).trimEnd();
    if (text !== "" && indentAt(state, line) < 0) break;
    isClosed = text.startsWith(colons) && /^:+$/.test(text);
  }
  const token = state.push("fence", "code", 0);
  token.map = [start, line];
  token.info = rest.replace(/^[\w-]+/, "{$&}");
  token.content = state.getLines(start + 1, isClosed ? line - 1 : line, state.sCount[start] ?? 0, true);
  state.line = line;
  return true;
}

/** `(name)=`, which names what follows; and comments and `+++`, which show nothing. */
function mystLine(state: StateBlock, start: number, _end: number, silent: boolean): boolean {
  const text = lineAt(state, start).trimEnd();
  const name = /^\(([^()\s][^()]{0,99})\)=$/.exec(text)?.[1];
  const isUnseen = (state.env as Definitions).dialect === "myst" && /^(%|\+\+\+)/.test(text);
  if ((name === undefined && !isUnseen) || indentAt(state, start) >= 4) return false;
  if (silent) return true;
  if (name !== undefined) state.push("target", "", 0).content = name;
  state.line = start + 1;
  return true;
}

export function entitiesDecoded(html: string): string {
  return html.replace(/&#?\w{1,32};/g, (entity) => markdown().utils.unescapeAll(entity));
}
