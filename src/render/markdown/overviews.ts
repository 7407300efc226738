// Directives that list the pages of a book. They are filled in once every page has its title.
import path from "node:path";
import { shownPath } from "../../system/shown-path.ts";
import { isAbsoluteUrl } from "../addresses.ts";
import { tableOf } from "../cells/tables.ts";
import { append, element, type Node, text } from "../nodes.ts";
import { withoutExtension } from "../site.ts";
import { storedOutputs } from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { linkNode, pageLink } from "../view/links.ts";
import { titleAndTarget } from "./directive-parts.ts";

/** `{tableofcontents}`. */
export function contentsNode({ view }: Scope): Node {
  const node = element("section", []);
  view.later(() => append(node.children, view.options.book?.contentsBelow(view) ?? []));
  return node;
}

/** Sphinx's list of pages, each line a path or `title <path>`. */
export function toctreeNode(body: string, scope: Scope): Node {
  const lines = body.split("\n").filter((line) => line.trim() !== "");
  const links = lines.map((line) => {
    const { title, target } = titleAndTarget(line.trim());
    const words = title === undefined ? undefined : [text(title)];
    return isAbsoluteUrl(target) ? linkNode(target, words ?? [], scope) : pageLink(target, words, scope);
  });
  return element(
    "ul",
    links.map((link) => element("li", [link])),
  );
}

/** `{nb-exec-table}`. It has no times, so that the same notebooks give the same page. */
export function executionTable({ view }: Scope): Node {
  const { book } = view.options;
  const node = element("section", []);
  view.later(() => {
    const rows = (book?.pages ?? [view]).flatMap((page) => {
      const cells = page.notebook.cells.filter(({ type, source }) => type === "code" && source.trim() !== "");
      if (cells.length === 0) return [];
      const { file = "notebook", execution = "saved" } = page.options;
      const name = withoutExtension(shownPath(path.resolve(file), book?.folder ?? page.folder));
      const link: Node = { kind: "link", href: book?.address(view, page), children: [text(name)] };
      const ran = cells.filter((cell) => cell.executionCount || cell.outputs?.isEmpty === false).length;
      const errors = cells.flatMap(storedOutputs).filter((output) => output.output_type === "error").length;
      return [[link, ...[execution, `${ran} of ${cells.length}`, String(errors)].map(text)]];
    });
    const headings = ["Document", "Outputs", "Cells run", "Errors"].map(text);
    node.children.push(tableOf([headings, ...rows].map((row) => row.map((cell) => [cell]))));
  });
  return node;
}
