// The parts of a Markdown cell that belong to MathJax, MyST, MkDocs or Sphinx, and that Prettier would take for Markdown.
import { lineEnd } from "../code/python-lines.ts";

export type Island = readonly [start: number, end: number];

const OPENING = new RegExp(
  [
    /^[ \t>]{0,40}(?<fence>`{3,}|~{3,}|:{3,}|\/{3,}(?= \w))/,
    // Admonitions, tabs, directives of reStructuredText and definitions: each owns the lines indented below it.
    /^[ \t>]{0,40}(?:(?:[-*+]|\d{1,9}[.)]) {1,4})?(?<head>!!!|\?\?\?\+?|===[!+]{0,2}(?= ")|\.\.(?= )|[:~](?=[ \t]))/,
    // GitHub's alerts, and the abbreviations and attribute lists of MkDocs and Jekyll.
    /^[ \t>]{0,40}(?<tag>\[![A-Za-z]{1,20}\]|\*\[[^\]\n]{1,80}\]:|\{:)/,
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
    const { fence, head, tag, line, ticks, environment, delimiter } = found.groups ?? {};
    const from = opening.lastIndex;
    const paragraphEnd = (): number => find("\n\n", from) ?? text.length;
    let end: number | undefined;
    if (fence !== undefined) {
      const isSpan = fence.startsWith("`") && text.slice(from, lineEnd(text, from)).includes("`");
      end = isSpan ? find(fence, from) : fenceEnd(text, from, fence);
    } else if (head !== undefined) end = indentedEnd(text, from, from - head.length - found.index);
    else if (line !== undefined || tag !== undefined) end = lineEnd(text, from);
    else if (ticks !== undefined) end = within(find(ticks, from), paragraphEnd());
    else if (environment !== undefined) end = find(`\\end{${environment}}`, from);
    else if (delimiter !== undefined) {
      const closing = delimiter.replace("(", ")").replace("[", "]");
      end = within(find(closing, from), delimiter === "$$" ? text.length : paragraphEnd());
    }
    if (end === undefined) continue;
    opening.lastIndex = end;
    // Code is only stepped over: Prettier knows it.
    const isCode = ticks !== undefined || (fence !== undefined && /^[`~]/.test(fence));
    if (!isCode) islands.push([from - (fence ?? head ?? tag ?? found[0]).length, end]);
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

/** Where the last line ends that is indented beyond `column`, with only blank lines between them. */
function indentedEnd(text: string, from: number, column: number): number {
  let end = lineEnd(text, from);
  for (let at = end + 1; at < text.length; at = lineEnd(text, at) + 1) {
    const line = text.slice(at, lineEnd(text, at));
    const indent = line.replaceAll("\t", "    ").search(/[^ >]/);
    if (indent < 0) continue;
    if (indent <= column) break;
    end = at + line.length;
  }
  return end;
}
