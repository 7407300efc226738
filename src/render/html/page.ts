import { field } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { WIDGET_STATE } from "../stored.ts";
import { escaped, scriptSafe, tag } from "./escape.ts";
import { mathsSheet } from "./maths-fonts.ts";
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
  readonly head?: readonly string[];
}

export function pageHtml({ title, body, writer, sheet = "", head = [] }: Page): string {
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
    ...head,
    "</head>",
    `<body>\n${body}\n</body>`,
    "</html>\n",
  ].join("\n");
}

export const GENERATOR = '<meta name="generator" content="nbpair">';

/** The saved state of the notebooks' widgets, and the scripts that draw them. */
export function widgetHead(notebooks: readonly Notebook[], scripts: readonly string[] = WIDGET_SCRIPTS): string[] {
  const states = notebooks.flatMap(({ metadata }) => field(metadata, "widgets", WIDGET_STATE) ?? []);
  return [
    ...states.map((state) => tag("script", { type: WIDGET_STATE }, scriptSafe(JSON.stringify(state)))),
    ...scripts.map((src) => tag("script", { src }, "")),
  ];
}
