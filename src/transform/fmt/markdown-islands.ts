// The parts of a Markdown cell that belong to MathJax or MyST, and that Prettier would take for Markdown.
import { lineEnd } from "../code/python-lines.ts";

export type Island = readonly [start: number, end: number];

const OPENING = new RegExp(
  [
    /^[ \t>]{0,40}(?<fence>`{3,}|~{3,}|:{3,})/,
    /^(?<line>%|\([^\s()]{1,200}\)=[ \t]{0,9}$|\+\+\+)/,
    /(?<ticks>`+)/,
    /\\begin\{(?<environment>[a-zA-Z*]{1,40})\}/,
    /(?<delimiter>\$\$?|\\{1,2}[([])/,
    /\\./,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gm",
);

/** In order, and apart from each other. */
export function islandsIn(text: string): Island[] {
  const islands: Island[] = [];
  const find = finder(text);
  const opening = new RegExp(OPENING);
  for (let found = opening.exec(text); found; found = opening.exec(text)) {
    const { fence, line, ticks, environment, delimiter } = found.groups ?? {};
    const from = opening.lastIndex;
    const paragraphEnd = (): number => find("\n\n", from) ?? text.length;
    let end: number | undefined;
    if (fence !== undefined) {
      const isSpan = fence.startsWith("`") && text.slice(from, lineEnd(text, from)).includes("`");
      end = isSpan ? find(fence, from) : fenceEnd(text, from, fence);
    } else if (line !== undefined) end = lineEnd(text, from);
    else if (ticks !== undefined) end = within(find(ticks, from), paragraphEnd());
    else if (environment !== undefined) end = find(`\\end{${environment}}`, from);
    else if (delimiter !== undefined) {
      const closing = delimiter.replace("(", ")").replace("[", "]");
      end = within(find(closing, from), delimiter === "$$" ? text.length : paragraphEnd());
    }
    if (end === undefined) continue;
    opening.lastIndex = end;
    // Code is only stepped over: Prettier knows it.
    const isCode = ticks !== undefined || (fence !== undefined && !fence.startsWith(":"));
    if (!isCode) islands.push([fence === undefined ? found.index : from - fence.length, end]);
  }
  return islands;
}

const within = (end: number | undefined, limit: number): number | undefined =>
  end !== undefined && end <= limit ? end : undefined;

/** Finds where the next `needle` ends. It remembers, so that many openings with no closing cost one search. */
function finder(text: string): (needle: string, from: number) => number | undefined {
  const next = new Map<string, number>();
  return (needle, from) => {
    let at = next.get(needle);
    if (at === undefined || (at >= 0 && at < from)) at = text.indexOf(needle, from);
    next.set(needle, at);
    return at < 0 ? undefined : at + needle.length;
  };
}

function fenceEnd(text: string, from: number, fence: string): number {
  for (let at = lineEnd(text, from) + 1; at < text.length; at = lineEnd(text, at) + 1) {
    const end = lineEnd(text, at);
    const line = text.slice(at, end).replace(/^[ \t>]+/, "");
    if (line.startsWith(fence) && line.replaceAll(fence.charAt(0), "").trim() === "") return end;
  }
  return text.trimEnd().length;
}
