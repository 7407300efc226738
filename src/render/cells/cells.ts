import { field, type JsonObject, stringField } from "../../notebook/json.ts";
import { cellLanguage } from "../highlight.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { alignment, element, type Node, plainText } from "../nodes.ts";
import { cellName, listed } from "../stored.ts";
import { NotebookView, type Scope } from "../view/notebook-view.ts";
import { markup } from "../view/references.ts";
import { outputNodes } from "./outputs.ts";

export async function notebookNodes(view: NotebookView): Promise<Node[]> {
  const cells: Node[][] = [];
  for (const scope of view.scopes()) cells.push(await cellNodes(scope));
  return cells.flat();
}

/** The tags that decide what a cell shows. `remove_cell` is MyST-NB's older spelling. */
function tagsInForce({ view, cell: { metadata } }: Scope): Set<string> {
  if (view.options.purpose === "review") return new Set();
  const written = listed(metadata.tags).filter((tag) => typeof tag === "string");
  const tags = new Set(written.map((tag) => tag.replaceAll("_", "-")));
  if (field(metadata, "jupyter", "source_hidden") === true) tags.add("hide-input");
  if (field(metadata, "jupyter", "outputs_hidden") === true) tags.add("hide-output");
  return tags;
}

export async function cellNodes(scope: Scope): Promise<Node[]> {
  const { cell, view } = scope;
  const tags = tagsInForce(scope);
  if (tags.has("remove-cell")) return [];
  const parts = cell.type === "code" ? await codeParts(scope, tags) : await textParts(scope, tags);
  if (parts.length === 0) return [];
  const name = cellName(cell);
  const id = name === undefined ? undefined : view.targets.add(name);
  const shown = tags.has("hide-cell") ? [fold(scope, "content", parts)] : parts;
  return [element("section", shown, { classes: `nb-cell nb-${cell.type}-cell`, id })];
}

async function textParts(scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const { type, source, metadata } = scope.cell;
  if (tags.has("remove-input") || source.trim() === "") return [];
  const format = stringField(metadata, "raw_mimetype") ?? stringField(metadata, "format") ?? "";
  const nodes = type === "markdown" ? await scope.blocks(source) : await rawNodes(source, format, scope);
  if (nodes.length === 0) return [];
  const prose = element("section", nodes, { classes: "nb-prose" });
  return [tags.has("hide-input") ? fold(scope, "content", [prose]) : prose];
}

/** Content for one kind of document is left out of any other. */
export async function rawNodes(source: string, format: string, scope: Scope): Promise<Node[]> {
  const { target, trust } = scope.view.options;
  const kind = format.toLowerCase().replace(/^text\//, "");
  if (kind === "markdown") return scope.blocks(source);
  if (kind === "html" && target === "html") return [markup(source, scope)];
  if (kind === "latex" && target === "latex" && trust) return [{ kind: "latex", source }];
  return ["", "plain", target].includes(kind) ? [{ kind: "code", text: source.trimEnd(), language: "" }] : [];
}

async function codeParts(scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const { cell, settings, view } = scope;
  const isRemoved = (tag: string, key: string): boolean =>
    tags.has(tag) || (view.options.purpose === "reading" && settings.flag(key));
  const count = cell.executionCount ?? undefined;
  const parts: Node[] = [];
  if (!isRemoved("remove-input", "remove_code_source") && cell.source.trim() !== "") {
    const input: Node = { kind: "input", children: [inputNode(scope)], count };
    parts.push(tags.has("hide-input") ? fold(scope, "source", [input]) : input);
  }
  const made = isRemoved("remove-output", "remove_code_outputs") ? [] : await outputNodes(scope, tags);
  if (made.length === 0) return parts;
  const figure = settings.table("figure", "render_figure_options");
  const children = Object.keys(figure).length > 0 ? [await figureOf(made, figure, scope)] : made;
  const scrolls = settings.flag("scroll_outputs") || tags.has("scroll-output") || tags.has("output-scroll");
  const outputs: Node = { kind: "outputs", children, scrolls };
  return [...parts, tags.has("hide-output") ? fold(scope, "outputs", [outputs]) : outputs];
}

/** Parts of the cell that has `name`, whatever its tags hide where it stands. */
export async function embeddedNodes(
  name: string,
  parts: readonly ("input" | "output")[],
  from: Scope,
): Promise<Node[]> {
  const index = from.view.indexOfCell(name.replace(/^#/, ""));
  if (index === undefined) return from.missing(SAY.missingCell(name), name);
  const scope = from.mayInsert() && from.nested(index);
  if (!scope) return [];
  if (scope.cell.type !== "code") return scope.blocks(scope.cell.source);
  const outputs = parts.includes("output") ? await outputNodes(scope) : [];
  return parts.includes("input") ? [inputNode(scope), ...outputs] : outputs;
}

function inputNode({ cell, view, settings }: Scope): Node {
  const numberedFrom = settings.flag("number_source_lines") ? 1 : undefined;
  const text = cell.source.replaceAll("\r\n", "\n").trimEnd();
  return { kind: "code", text, language: cellLanguage(text, view.language), numberedFrom };
}

async function figureOf(children: Node[], options: JsonObject, scope: Scope): Promise<Node> {
  const caption = await scope.inline(stringField(options, "caption")?.trim() ?? "");
  return {
    kind: "figure",
    children,
    caption,
    captionAt: field(options, "caption_before") === true ? "top" : "bottom",
    align: alignment(field(options, "align")),
    ...scope.view.targets.addCaptioned("Figure", stringField(options, "name"), plainText(caption)),
  };
}

function fold({ settings, cell }: Scope, type: string, children: Node[]): Node {
  const label = (key: string, verb: string): string =>
    (settings.text(key) ?? `${verb} ${cell.type === "code" ? "code " : ""}cell {type}`).replaceAll("{type}", type);
  return { kind: "fold", show: label("code_prompt_show", "Show"), hide: label("code_prompt_hide", "Hide"), children };
}
