import { isArray, isNumber, isObject, type Json } from "../../notebook/json.ts";
import { element, type Node, plainText } from "../nodes.ts";
import type { NotebookView, Scope } from "../view/notebook-view.ts";

/** The title, authors, date and abstract that a notebook's front matter or metadata gives. `scope` is its first cell. */
export async function titleNodes(scope: Scope): Promise<Node[]> {
  const { metadata, targets } = scope.view;
  const title = await scope.inline(wordsOf(metadata.title));
  if (title.length === 0 || hasOwnTitle(plainText(title), scope.view)) return [];
  const byline = [metadata.author ?? metadata.authors, metadata.date].map(wordsOf).filter(Boolean).join(" · ");
  const line = async (source: string, classes: string): Promise<Node[]> =>
    source === "" ? [] : [element("p", await scope.inline(source), { classes })];
  const children = [
    element("h1", title, { id: targets.addHeading(1, plainText(title), []), classes: "nb-title" }),
    ...(await line(wordsOf(metadata.subtitle), "nb-subtitle")),
    ...(await line(byline, "nb-byline")),
    ...(await scope.blocks(wordsOf(metadata.abstract))),
  ];
  return [element("section", children, { classes: "nb-cell nb-prose" })];
}

/** A page of a book has one title. Elsewhere, another heading may be the first of several. */
function hasOwnTitle(title: string, { notebook, frontMatter, options }: NotebookView): boolean {
  const sources = notebook.cells.map(({ source }, i) => (i === 0 && frontMatter ? frontMatter.rest : source));
  const opening = sources.find((source, i) => notebook.cells[i]?.type === "markdown" && source.trim() !== "") ?? "";
  const heading = /^(?:\(.*\)=\s*)?# +(.*)/.exec(opening.trimStart())?.[1]?.trim();
  return heading === title || (heading !== undefined && options.book !== undefined);
}

/** A value, a list of them, or people as Quarto and MyST describe them. */
function wordsOf(value: Json | undefined): string {
  if (isArray(value)) return value.map(wordsOf).filter(Boolean).join(", ");
  if (isObject(value)) return wordsOf(value.name) || `${wordsOf(value.given)} ${wordsOf(value.family)}`.trim();
  return typeof value === "string" || isNumber(value) ? String(value.valueOf()).trim() : "";
}
