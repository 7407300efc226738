// The meaning of Pandoc's blocks, spans and citations in Quarto.
import { citationNodes, workFor, workListNode } from "../cells/citations.ts";
import { element, type Node, plainText, type Target, text } from "../nodes.ts";
import type { Scope } from "../view/notebook-view.ts";
import { referenceNode } from "../view/links.ts";
import type { Numbered } from "../view/targets.ts";
import { admonition, toneOf } from "./admonitions.ts";
import { type Attributes, pandocAttributes } from "./directive-parts.ts";
import { fenceNodes, isDirective } from "./directives.ts";

export async function divNodes(written: string, content: string, scope: Scope): Promise<Node[]> {
  const attributes = pandocAttributes(written);
  const { id, classes, values } = attributes;
  if (!isShown(attributes, scope.view.options.target)) return [];
  const name = classes.map((each) => each.replace(/^callout-/, "")).find(toneOf);
  // `:::name` is also MyST's short form of a directive.
  const [word = ""] = classes;
  if (word === written && isDirective(word)) return fenceNodes(`{${word}}`, content, scope);
  if (id === "refs") return [workListNode("anywhere", scope)];

  // A heading at the top of a callout is its title.
  const [headingLine = "", heading] = (name && /^\s*#{1,6} +(.*)/.exec(content)) || [];
  const children = await scope.blocks(content.slice(headingLine.length));
  const kind = numberedKind(id);
  if (kind) {
    const last = children.at(-1);
    const hasCaption = children.length > 1 && last?.kind === "element" && last.tag === "p";
    return [captioned(hasCaption ? children.slice(0, -1) : children, hasCaption ? last.children : [], id, scope)];
  }
  if (!name) return [element("section", children, { id: id && scope.view.targets.add(id) })];
  const box = admonition(name, children);
  const title = (values.title ?? heading) ? await scope.inline(values.title ?? heading ?? "") : box.title;
  const state = ({ true: "closed", false: "open" } as const)[values.collapse as "true" | "false"];
  const anchor = id ? [element("span", [], { id: scope.view.targets.add(id, { title: plainText(title) }) })] : [];
  return [...anchor, { ...box, title, state }];
}

function isShown({ classes, values }: Attributes, target: Target): boolean {
  if (classes.includes("hidden")) return false;
  const isTarget = (format: string): boolean =>
    (/^(pdf|latex)/.test(format) ? "latex" : format.split(":")[0]) === target;
  const { "when-format": when, "unless-format": unless } = values;
  const applies = (when === undefined || isTarget(when)) && (unless === undefined || !isTarget(unless));
  return classes.includes("content-hidden") ? !applies : applies || !classes.includes("content-visible");
}

function numberedKind(id: string | undefined): Numbered | undefined {
  if (id?.startsWith("tbl-")) return "Table";
  return id?.startsWith("fig-") ? "Figure" : undefined;
}

/** A figure or a table, as its `id` says. */
export function captioned(children: Node[], caption: Node[], id: string | undefined, scope: Scope): Node {
  const kind = numberedKind(id) ?? "Figure";
  const numbered = scope.view.targets.addCaptioned(kind, id, plainText(caption));
  return {
    kind: "figure",
    children,
    caption,
    captionAt: kind === "Table" ? "top" : "bottom",
    align: "center",
    ...numbered,
  };
}

export async function spanNodes(written: string, content: string, scope: Scope): Promise<Node[]> {
  const attributes = pandocAttributes(written);
  if (!isShown(attributes, scope.view.options.target)) return [];
  const id = attributes.id && scope.view.targets.add(attributes.id);
  return [element(attributes.classes.includes("underline") ? "u" : "span", await scope.inline(content), { id })];
}

/** `@fig-name` and its like, `@key` and `[see @key, p. 3; @other]`. Any other `@name` is a person's, and stays text. */
export function pandocCitationNodes(written: string, scope: Scope): Node[] {
  const isBracketed = written.startsWith("[");
  const citations = (isBracketed ? written.slice(1, -1) : written).split(";").map((part) => {
    const [, before = "", key = "", after = ""] = /^([^@]*?)-?@(\w+(?:[-:.]\w+)*),?(.*)$/s.exec(part) ?? [];
    return { before: before.trim(), key, after: after.trim() };
  });
  if (citations.every(({ key }) => /^(fig|tbl|eq|sec)-/.test(key))) {
    return citations.flatMap(({ key }, i) => [
      text(i > 0 ? ", " : ""),
      referenceNode(key, key.startsWith("eq-") ? "Equation %s" : undefined, "number", scope),
    ]);
  }
  if (!citations.some(({ key }) => workFor(key, scope))) return [text(written)];
  return citationNodes(citations, isBracketed ? "parenthetical" : "textual", scope);
}
