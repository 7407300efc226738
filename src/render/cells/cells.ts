import path from "node:path";
import { chunkOf, tagsFor } from "../../config/quarto.ts";
import { field, type JsonObject, stringField } from "../../notebook/json.ts";
import { cellLanguage } from "../highlight.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { alignment, append, element, type Node, plainText, standIn, text } from "../nodes.ts";
import { copied } from "../plugins.ts";
import { cellName, listed, storedOutputs } from "../stored.ts";
import { unhonouredKeys } from "../view/cell-settings.ts";
import type { NotebookView, Scope } from "../view/notebook-view.ts";
import { unlistedWorks } from "./citations.ts";
import { markupNodes } from "./markup.ts";
import { outputNodes } from "./outputs.ts";
import { titleNodes } from "./title.ts";

export async function notebookNodes(view: NotebookView): Promise<Node[]> {
  for (const key of unhonouredKeys(view.notebook.metadata)) view.warn(undefined, SAY.notHonoured(key));
  const scopes = view.scopes();
  const parts = scopes[0] ? [await titleNodes(scopes[0])] : [];
  for (const scope of scopes) {
    for (const key of unhonouredKeys(scope.cell.metadata)) scope.warn(SAY.notHonoured(key));
    parts.push(await pluginNodes(scope, await cellNodes(scope)));
    view.checkNewLabels(scope.index + 1);
    // Also where its tags remove them, its outputs may be pasted or embedded.
    if (scope.isStale) view.report({ ...SAY.stale, cell: scope.index + 1 });
  }
  const nodes = parts.flat();
  view.later(() => append(nodes, unlistedWorks(view)));
  return nodes;
}

const DRAWN = "<!--nbpair: the cell-->";

/** What the latest plugin that takes the cell makes of it. A cell that its tags remove stays removed. */
async function pluginNodes(scope: Scope, drawn: Node[]): Promise<Node[]> {
  const { cell, view } = scope;
  const { renderers, target, trust = false } = view.options;
  for (const plugin of renderers.toReversed()) {
    if (!("cell" in plugin) || plugin.cell !== cell.type || tagsInForce(scope).has("remove-cell")) continue;
    try {
      const stored = copied({ metadata: cell.metadata, outputs: storedOutputs(cell) });
      const made = await plugin[target]?.({ ...stored, source: cell.source, drawn: DRAWN, trust });
      if (typeof made !== "string") continue;
      const nodes: Node[][] = [];
      for (const part of made.split(DRAWN)) {
        if (nodes.length > 0) nodes.push(drawn);
        nodes.push(target === "html" ? await markupNodes(part, scope, "data") : [{ kind: "latex", source: part }]);
      }
      return [element("section", nodes.flat(), { classes: "nb-cell" })];
    } catch (error) {
      scope.warn(SAY.pluginFailed(`${cell.type} cells`, error));
    }
  }
  return drawn;
}

/** The tags that decide what a cell shows. `remove_cell` is MyST-NB's older spelling. */
function tagsInForce({ view, cell }: Scope): Set<string> {
  const { metadata } = cell;
  if (view.options.purpose === "review") return new Set();
  const written = listed(metadata.tags).filter((tag) => typeof tag === "string");
  const tags = new Set(written.map((tag) => tag.replaceAll("_", "-")));
  if (cell.type === "code") for (const tag of tagsFor(chunkOf(cell, view.metadata).options)) tags.add(tag);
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
  const id = name === undefined ? undefined : view.targets.addUnlabelled(name);
  const shown = tags.has("hide-cell") ? [fold(scope, "content", parts)] : parts;
  return [element("section", shown, { classes: `nb-cell nb-${cell.type}-cell`, id, cell: scope.index + 1 })];
}

async function textParts(scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const { type, metadata } = scope.cell;
  const source = (scope.index === 0 ? scope.view.frontMatter?.rest : undefined) ?? scope.cell.source;
  if (tags.has("remove-input") || source.trim() === "") return [];
  const format = stringField(metadata, "raw_mimetype") ?? stringField(metadata, "format") ?? "";
  const nodes = type === "markdown" ? await scope.blocks(source) : await rawNodes(source, format, scope);
  if (nodes.length === 0) return [];
  const prose = element("section", nodes, { classes: "nb-prose" });
  return [tags.has("hide-input") ? fold(scope, "content", [prose]) : prose];
}

/** HTML is left out of LaTeX and LaTeX out of HTML, as their authors mean it. Any other format is shown as text. */
export async function rawNodes(source: string, format: string, scope: Scope): Promise<Node[]> {
  const { target, trust } = scope.view.options;
  const kind = format
    .toLowerCase()
    .replace(/^text\//, "")
    .replace(/^tex$/, "latex");
  if (kind === "markdown") return scope.blocks(source);
  if ((kind === "html" || kind === "latex") && kind !== target) return [];
  if (kind === "html") return markupNodes(source, scope, "prose");
  if (kind === "latex" && trust) return [{ kind: "latex", source }];
  if (kind !== "" && kind !== "plain") scope.warn(SAY.rawAsText(kind));
  return [{ kind: "code", text: source.trimEnd(), language: "" }];
}

async function codeParts(scope: Scope, tags: ReadonlySet<string>): Promise<Node[]> {
  const { cell, settings, view } = scope;
  const isRemoved = (tag: string, key: string): boolean =>
    tags.has(tag) || (view.options.purpose === "reading" && settings.flag(key));
  const count = cell.executionCount ?? undefined;
  const parts: Node[] = [];
  const code = isRemoved("remove-input", "remove_code_source") ? [] : await inputNodes(scope);
  if (code.length > 0) {
    const input: Node = { kind: "input", children: code, count };
    parts.push(tags.has("hide-input") ? fold(scope, "source", [input]) : input);
  }
  const made = isRemoved("remove-output", "remove_code_outputs") ? [] : await outputNodes(scope, tags);
  if (made.length === 0) return parts;
  const figure = { ...captionOption(scope), ...settings.table("figure", "render_figure_options") };
  const children = Object.keys(figure).length > 0 ? [await figureOf(made, figure, scope)] : made;
  const scrolls = settings.flag("scroll_outputs") || tags.has("scroll-output") || tags.has("output-scroll");
  const outputs: Node = { kind: "outputs", children: [...staleNote(scope), ...children], scrolls };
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
  const outputs = parts.includes("output") ? [...staleNote(scope), ...(await outputNodes(scope))] : [];
  return parts.includes("input") ? [...(await inputNodes(scope)), ...outputs] : outputs;
}

/** A span, since an embedded output may stand inside a paragraph. */
const staleNote = ({ isStale }: Scope): Node[] =>
  isStale ? [element("span", [element("strong", [text(SAY.staleNote)])], { classes: "nb-stale" })] : [];

/** The code that runs, which for a cell with MyST's `:load:` is that of a file. */
async function inputNodes(scope: Scope): Promise<Node[]> {
  const { cell, view, settings } = scope;
  const { purpose, textFile } = view.options;
  const loads = stringField(cell.metadata, "load");
  let source = purpose === "reading" ? chunkOf(cell, {}).code : cell.source;
  if (loads !== undefined) {
    const found = await scope.read(loads, textFile === undefined ? view.folder : path.dirname(textFile));
    if (!found) return [standIn(`Not included: ${loads}`, "display")];
    source = new TextDecoder().decode(found.bytes);
  }
  const code = source.replaceAll("\r\n", "\n").trimEnd();
  if (code === "") return [];
  const numberedFrom = settings.flag("number_source_lines") ? 1 : undefined;
  return [{ kind: "code", text: code, language: cellLanguage(code, view.language), numberedFrom }];
}

/** Quarto's `fig-cap` and `tbl-cap`, as MyST-NB's `figure` setting. */
function captionOption({ cell, view }: Scope): JsonObject {
  const { options } = chunkOf(cell, {});
  const isTable = typeof options["tbl-cap"] === "string";
  const caption = options["tbl-cap"] ?? options["fig-cap"] ?? options["fig.cap"];
  if (typeof caption !== "string" || view.options.purpose === "review") return {};
  return { caption, name: cellName(cell) ?? null, caption_before: isTable };
}

async function figureOf(children: Node[], options: JsonObject, scope: Scope): Promise<Node> {
  const caption = await scope.inline(stringField(options, "caption")?.trim() ?? "");
  const name = stringField(options, "name");
  return {
    kind: "figure",
    children,
    caption,
    captionAt: field(options, "caption_before") === true ? "top" : "bottom",
    align: alignment(field(options, "align")),
    ...scope.view.targets.addCaptioned(name?.startsWith("tbl-") ? "Table" : "Figure", name, plainText(caption)),
  };
}

function fold({ settings, cell }: Scope, type: string, children: Node[]): Node {
  const label = (key: string, verb: string): string =>
    (settings.text(key) ?? `${verb} ${cell.type === "code" ? "code " : ""}cell {type}`).replaceAll("{type}", type);
  return { kind: "fold", show: label("code_prompt_show", "Show"), hide: label("code_prompt_hide", "Hide"), children };
}
