import { JUPYTER_LAYOUT, printJson } from "../../notebook/json-printer.ts";
import { field, type Json, type JsonObject, objectField, stringField } from "../../notebook/json.ts";
import { terminalText } from "../ansi.ts";
import { isEmptyWithoutScripts } from "../html/sanitiser.ts";
import { isPlainLatex } from "../latex/vocabulary.ts";
import { RENDER_MESSAGES as SAY } from "../messages.ts";
import { element, type Maths, type Node, type Target, text } from "../nodes.ts";
import { imageLayout, isShownIn, storedPicture, SVG } from "../pictures.ts";
import type { Renderer } from "../plugins.ts";
import { type Bundle, joined, WIDGET_STATE, WIDGET_VIEW } from "../stored.ts";
import type { Scope } from "../view/notebook-view.ts";
import { markup } from "../view/references.ts";
import { csvRows, tableOf } from "./tables.ts";

const JAVASCRIPT = "application/javascript";

const PRIORITY: Readonly<Record<Target, readonly string[]>> = {
  html: [
    ...[WIDGET_VIEW, JAVASCRIPT, "text/html", SVG, "image/png", "image/jpeg", "image/gif"],
    ...["text/markdown", "text/latex", "application/json", "text/csv", "text/plain"],
  ],
  latex: ["application/pdf", "image/png", "image/jpeg", "text/latex", "text/markdown", "text/plain"],
};

interface Offer {
  readonly mime: string;
  readonly value: Json;
  readonly metadata: JsonObject;
  readonly scope: Scope;
  readonly layout: Maths["layout"];
}

/** Shows the first type in the order of priority that can be shown. */
export async function bundleNodes({ data, metadata }: Bundle, scope: Scope, layout: Offer["layout"]): Promise<Node[]> {
  const { target, renderers, trust } = scope.view.options;
  const plugins = new Map(renderers.filter((each) => target in each).map((each) => [each.mime, each]));
  const ranks = new Map([...plugins].map(([mime, { rank = 0 }]) => [mime, rank]));
  let waiting = scope.settings.priority(target, PRIORITY[target], ranks);
  for (let mime = waiting.shift(); mime !== undefined; mime = waiting.shift()) {
    const value = field(data, mime);
    if (value === undefined) continue;
    const offer = { mime, value, metadata, scope, layout };
    const plugin = ranks.has(mime) ? plugins.get(mime) : undefined;
    const nodes = await (plugin ? pluginNodes(plugin, offer) : builtInNodes(offer));
    if (nodes) return nodes;
    // A type that its plugin gave up returns to the rank that it has without one.
    if (ranks.delete(mime)) waiting = scope.settings.priority(target, PRIORITY[target], ranks);
  }
  const types = Object.keys(data);
  if (types.length === 0) return [];
  const needsTrust = target === "html" && !trust && types.some((mime) => PRIORITY.html.slice(0, 3).includes(mime));
  scope.warn(SAY.nothingToShow(types), needsTrust ? SAY.needsTrust : undefined);
  const note = element("span", [text(`Output not shown: ${types.join(", ")}`)], { classes: "nb-absent" });
  return [layout === "inline" ? note : element("p", [note])];
}

async function pluginNodes(plugin: Renderer, offer: Offer): Promise<Node[] | undefined> {
  const { mime, value, metadata, scope } = offer;
  const { target, trust = false } = scope.view.options;
  try {
    // Through JSON, so that a plugin meets only ordinary numbers, and cannot change the notebook.
    const data = JSON.parse(JSON.stringify(/[/+]json$/.test(mime) ? value : (joined(value) ?? value))) as Json;
    const made = await plugin[target]?.({ data, metadata, trust });
    if (typeof made !== "string") return undefined;
    return target === "html" ? htmlNodes(made, offer) : [{ kind: "latex", source: made }];
  } catch (error) {
    scope.warn(SAY.pluginFailed(mime, error));
    return undefined;
  }
}

async function builtInNodes(offer: Offer): Promise<Node[] | undefined> {
  const { mime, value, scope, layout } = offer;
  const { target, trust } = scope.view.options;
  const mayRun = trust && target === "html";
  if (mime === WIDGET_VIEW) {
    const model = stringField(value, "model_id") ?? "";
    const hasState = field(scope.view.notebook.metadata, "widgets", WIDGET_STATE, "state", model) !== undefined;
    return mayRun && hasState ? [{ kind: "widget", view: JSON.stringify(value) }] : undefined;
  }
  if (mime.startsWith("image/") || mime === "application/pdf") return imageNodes(offer);
  if (/[/+]json$/.test(mime)) {
    if (layout === "inline") return [{ kind: "literal", text: JSON.stringify(value) }];
    return [{ kind: "code", text: printJson(value, { ...JUPYTER_LAYOUT, indent: "  " }), language: "json" }];
  }
  const source = joined(value);
  if (source === undefined) return undefined;
  switch (mime) {
    case JAVASCRIPT:
      return mayRun ? [{ kind: "script", code: source }] : undefined;
    case "text/html":
      return target === "html" ? htmlNodes(source, offer) : undefined;
    case "text/markdown":
      if (layout === "inline") return scope.inline(source);
      return [element("section", await scope.blocks(source), { classes: "nb-prose" })];
    case "text/latex":
      return latexNodes(source, offer);
    case "text/csv":
      return layout === "inline" ? undefined : [tableOf(csvRows(source).map((row) => row.map((cell) => [text(cell)])))];
    default:
      if (!mime.startsWith("text/")) return undefined;
      if (layout === "inline") return [text(unquoted(terminalText(source)))];
      return source.trim() === "" ? [] : [{ kind: "terminal", text: source, origin: "result" }];
  }
}

function htmlNodes(html: string, { scope, layout }: Offer): Node[] | undefined {
  if (!scope.view.options.trust && isEmptyWithoutScripts(html)) return undefined;
  if (layout === "inline") return [element("span", [markup(html, scope)])];
  // Colours that were chosen for a white page need one, in the dark theme too.
  const setsColours = /(color|background|fill|stroke)\s{0,9}[:=]/i.test(html);
  return [element("section", [markup(html, scope)], { classes: setsColours ? "nb-html nb-paper" : "nb-html" })];
}

function imageNodes({ mime, value, metadata, scope, layout }: Offer): Node[] | undefined {
  const source = storedPicture(value);
  if (!source || !isShownIn(scope.view.options.target, source)) return undefined;
  const chosen = scope.settings.table("image", "render_image_options");
  const stored = "width" in chosen || "height" in chosen ? {} : { ...metadata, ...objectField(metadata, mime) };
  const image: Node = { kind: "image", source, ...imageLayout({ alt: "Output", ...stored, ...chosen }, source) };
  return [layout === "inline" ? image : element("p", [image], { classes: "nb-picture" })];
}

/** The formula in a text that is one formula and nothing else, without its delimiters. */
export function soleFormula(source: string): string | undefined {
  const whole = source.trim();
  for (const [open = "", close = open] of [["$$"], ["$"], ["\\[", "\\]"], ["\\(", "\\)"]]) {
    if (!whole.startsWith(open) || !whole.endsWith(close)) continue;
    const inner = whole.slice(open.length, -close.length);
    return inner.replaceAll("\\$", "").includes(close) ? undefined : inner;
  }
  return whole.includes("$") ? undefined : whole;
}

async function latexNodes(source: string, { scope, layout }: Offer): Promise<Node[] | undefined> {
  const { options, typesetter } = scope.view;
  const tex = soleFormula(source);
  const isMaths = tex !== undefined && (tex !== source.trim() || /[\\^_=]/.test(tex));
  if (isMaths && "html" in typesetter.typeset(tex, layout)) return [scope.maths(tex, layout)];
  if (options.target === "latex" && (options.trust || isPlainLatex(source))) return [{ kind: "latex", source }];
  // Words with formulae among them read the same as Markdown. Any other LaTeX needs a compiler.
  if (isMaths || source.replace(/\$\$?[^$]*\$\$?/g, "").includes("\\")) return undefined;
  return layout === "inline" ? scope.inline(source) : scope.blocks(source);
}

/** A string's text, from the way a kernel prints the string. */
export function unquoted(printed: string): string {
  const quote = printed.charAt(0);
  if (printed.length < 2 || !`'"`.includes(quote) || !printed.endsWith(quote)) return printed;
  return printed.slice(1, -1).replace(/\\([\\'"nt])/g, (_, next: string) => ("nt".includes(next) ? " " : next));
}
