import type { RenderSettings } from "../../config/render-settings.ts";
import type { Notebook } from "../../notebook/model.ts";
import { CHART_SCRIPTS, DRAW_CHARTS } from "../charts.ts";
import { WIDGET_STATE, widgetState } from "../stored.ts";
import { escaped, scriptSafe, tag } from "./escape.ts";
import { mathsSheet } from "./maths-fonts.ts";
import { withPrintedTables } from "./printed-tables.ts";
import { STYLESHEET } from "./stylesheet.ts";
import type { HtmlWriter } from "./writer.ts";

const POLICY = [
  "default-src 'none'",
  "style-src 'unsafe-inline'",
  "img-src data:",
  "font-src data:",
  "media-src data:",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

const WIDGET_SCRIPTS = [
  "https://cdnjs.cloudflare.com/ajax/libs/require.js/2.3.7/require.min.js",
  "https://cdn.jsdelivr.net/npm/@jupyter-widgets/html-manager@1/dist/embed-amd.js",
];

export interface Page {
  readonly title: string;
  readonly body: string;
  /** What wrote the notebooks in the body, if it has any. */
  readonly writer?: HtmlWriter;
  readonly sheet?: string;
  /** Those in the body, for the state of their widgets. */
  readonly notebooks?: readonly Notebook[];
  readonly settings?: RenderSettings | undefined;
}

export function pageHtml({ title, body, writer, sheet = "", notebooks = [], settings = {} }: Page): string {
  const maths = writer?.formulae.length ? mathsSheet(writer.formulae) : "";
  const sheets = [maths, STYLESHEET + sheet, ...(writer?.sheets ?? [])].filter(Boolean);
  const guards = [
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    '<meta http-equiv="x-dns-prefetch-control" content="off">',
    '<meta name="referrer" content="no-referrer">',
  ];
  return [
    "<!doctype html>",
    "<html>",
    "<head>",
    '<meta charset="utf-8">',
    ...(writer?.trust ? [] : guards),
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    GENERATOR,
    `<title>${escaped(title)}</title>`,
    ...sheets.map((css) => tag("style", {}, css)),
    ...(writer ? scripts(writer, notebooks, settings) : []),
    "</head>",
    `<body>\n${withPrintedTables(body)}\n</body>`,
    "</html>\n",
  ].join("\n");
}

export const GENERATOR = '<meta name="generator" content="nbpair">';

/** Charts come first: once the widgets' RequireJS is there, a library would no longer set its global. */
function scripts(writer: HtmlWriter, notebooks: readonly Notebook[], settings: RenderSettings): string[] {
  const loaded = (src: string): string => tag("script", { src }, "");
  const charts = [...writer.chartLibraries].flatMap((name) => settings.chart_scripts?.[name] ?? CHART_SCRIPTS[name]);
  const forCharts = writer.chartLibraries.size > 0 ? [...charts.map(loaded), tag("script", {}, DRAW_CHARTS)] : [];
  if (!writer.hasWidgets) return forCharts;
  const states = notebooks.flatMap(({ metadata }) => widgetState(metadata) ?? []);
  return [
    ...forCharts,
    ...states.map((state) => tag("script", { type: WIDGET_STATE }, scriptSafe(JSON.stringify(state)))),
    ...(settings.widget_scripts ?? WIDGET_SCRIPTS).map(loaded),
  ];
}
