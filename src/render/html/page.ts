import { escaped, tag } from "./escape.ts";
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
