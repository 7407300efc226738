// A `text/latex` output that is more than a formula: the lists of R, and the tables of pandas, statsmodels and Julia.
import { withoutComments } from "../maths/mathjax.ts";
import { Cursor, type Group, readTex, spelled, split, type Tex } from "../maths/tex.ts";
import { element, type Maths, type Node, plainText, type Tag, text } from "../nodes.ts";
import type { Scope } from "../view/notebook-view.ts";
import { byName } from "../words.ts";
import { formulaNode } from "./formula.ts";
import { tableOf } from "./tables.ts";

/** It holds something that only a compiler could make sense of. */
class Unreadable extends Error {}

const STYLES = byName<Tag>({
  "\\textbf \\section \\subsection \\subsubsection \\paragraph": "strong",
  "\\emph \\textit \\textsl": "em",
  "\\texttt \\url": "kbd",
  "\\underline": "u",
  "\\textsuperscript": "sup",
  "\\textsubscript": "sub",
  "\\text \\textrm \\textsf \\textsc \\textnormal \\mbox": "span",
  "\\caption": "p",
});

const SIGNS = byName({
  "\\textbackslash": "\\",
  "\\textasciitilde": "~",
  "\\textasciicircum": "^",
  "\\textless": "<",
  "\\textgreater": ">",
  "\\textbar": "|",
  "\\textquotesingle": "'",
  "\\textquotedbl": '"',
  "\\dots \\ldots": "…",
  "\\LaTeX": "LaTeX",
  "\\TeX": "TeX",
  "~ \\, \\; \\quad \\qquad \\hfill": " ",
  [String.raw`\hline \toprule \midrule \bottomrule \centering \noindent \small \footnotesize \scriptsize \large \Large
  \normalsize \bf \it \bfseries \itshape \endhead \endfirsthead \endfoot \endlastfoot \addlinespace \/`]: "",
});

const LONGEST = 500_000;

/** Nothing, if it cannot be read. */
export function latexOutputNodes(source: string, scope: Scope): Node[] | undefined {
  if (source.length > LONGEST) return undefined;
  try {
    return paragraphs(readTex(source), scope);
  } catch (error) {
    if (error instanceof Unreadable) return undefined;
    throw error;
  }
}

function paragraphs(items: readonly Tex[], scope: Scope): Node[] {
  const marked = withoutComments(items).map((item) =>
    typeof item === "string" && /\n.*\n/s.test(item) ? "\\par" : item,
  );
  return split(marked, "\\par").map((part) => element("section", nodesOf(part, scope)));
}

function nodesOf(items: readonly Tex[], scope: Scope): Node[] {
  const rest = new Cursor(withoutComments(items));
  const nodes: Node[] = [];
  for (let item = rest.next(); item !== undefined; item = rest.next()) {
    const node = typeof item === "string" ? wordNode(item, rest, scope) : groupNode(item, scope);
    const last = nodes.at(-1);
    if (node.kind === "text" && last?.kind === "text") nodes[nodes.length - 1] = text(last.text + node.text);
    else nodes.push(node);
  }
  return nodes;
}

function wordNode(word: string, rest: Cursor, scope: Scope): Node {
  if (word === "$") {
    const isDisplay = rest.takes("$");
    const inner = rest.until("$");
    if (isDisplay) rest.takes("$");
    return formula(inner, isDisplay ? "display" : "inline", scope);
  }
  if (word === "\\(") return formula(rest.until("\\)"), "inline", scope);
  if (word === "\\[") return formula(rest.until("\\]"), "display", scope);
  if (word === "\\\\" || word === "\\newline") return element("br", []);
  const style = STYLES.get(word);
  if (style) {
    rest.takes("*");
    return element(style, nodesOf(rest.argument(), scope));
  }
  if (/^\\(cline|cmidrule|label|[hv]space)$/.test(word)) {
    if (rest.takes("(")) rest.until(")");
    rest.argument();
    return text("");
  }
  const sign = SIGNS.get(word) ?? /^(?:\\(?=[\s#$%&_{}]))?([^\\].*)$/s.exec(word)?.[1];
  if (sign === undefined) throw new Unreadable();
  return text(sign);
}

function formula(items: readonly Tex[], layout: Maths["layout"], scope: Scope): Node {
  if (!scope.view.typesetter.accepts(spelled(items))) throw new Unreadable();
  return formulaNode(spelled(items), layout, scope);
}

function groupNode(group: Group, scope: Scope): Node {
  const name = group.environment?.replace("*", "");
  if (name === undefined) return element("span", nodesOf(group.items, scope));
  const rest = new Cursor(withoutComments(group.items));
  if (/^(center|flushleft|flushright|table|quote)$/.test(name)) {
    rest.optional();
    return element("section", paragraphs(rest.until(), scope));
  }
  if (name === "tabular" || name === "longtable") return table(rest, scope);
  if (!/^(itemize|enumerate|description)$/.test(name)) return formula([group], "display", scope);

  const items = split(rest.until(), "\\item").slice(1);
  const entries = items.map((item) => {
    const content = new Cursor(item);
    const label = content.optional();
    const term = label ? [element("strong", nodesOf(label, scope)), text(" ")] : [];
    return [...term, ...nodesOf(content.until(), scope)];
  });
  // The starred lists, which R uses for a vector, run on in one line.
  if (name !== group.environment)
    return element(
      "span",
      entries.flatMap((entry, i) => [text(i > 0 ? " · " : ""), ...entry]),
    );
  return element(
    name === "enumerate" ? "ol" : "ul",
    entries.map((entry) => element("li", entry)),
  );
}

function table(rest: Cursor, scope: Scope): Node {
  rest.optional();
  rest.argument();
  const rows = split(rest.until(), "\\\\", "\\tabularnewline").map((row) => {
    const line = new Cursor(row);
    // The option of the \\ before it.
    if (/^\[-?[\d.]+[a-z]{2}\]/.test(spelled(row.slice(0, 12)))) line.optional();
    return split(line.until(), "&").flatMap((cell) => spannedCells(cell, scope));
  });
  return tableOf(rows.filter((row) => row.length > 1 || plainText(row.flat()).trim() !== ""));
}

/** The cell, and an empty one for each further column that it spans. */
function spannedCells(cell: readonly Tex[], scope: Scope): Node[][] {
  const at = cell.findIndex((item) => item === "\\multicolumn" || item === "\\multirow");
  if (at < 0) return [nodesOf(cell, scope)];
  const rest = new Cursor(cell.slice(at + 1));
  rest.optional();
  const count = Number(spelled(rest.argument()));
  rest.argument();
  const further = cell[at] === "\\multicolumn" ? Math.min(count - 1, 100) : 0;
  return [nodesOf([...cell.slice(0, at), ...rest.until()], scope), ...Array.from({ length: further }, () => [])];
}
