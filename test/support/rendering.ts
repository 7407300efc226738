// Rendered pages, cut down to what a test looks at.
import { renderHtml } from "../../src/render/render-html.ts";
import { markdown } from "./notebooks.ts";
import { notebookOf, ran } from "./outputs.ts";

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&quot;": '"', "&amp;": "&" };

/** The words of some HTML, one space between blocks. A formula reads as its TeX in dollars. */
export function wordsOf(html) {
  return html
    .replace(/<math.*?<annotation[^>]*>(.*?)<\/annotation>.*?<\/math>/gs, "$$$1$$")
    .replace(/<\/(p|pre|section|h\d|li|td|th|header|summary|figcaption)>/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(/&\w+;/g, (entity) => ENTITIES[entity] ?? entity)
    .replace(/\s+/g, " ")
    .trim();
}

export async function page(cells, { metadata = {}, ...options } = {}) {
  const { html, findings, title } = await renderHtml(notebookOf(cells, metadata), options);
  const main = html.slice(html.indexOf("<main>") + "<main>".length, html.lastIndexOf("</main>"));
  return { html, main, title, findings, words: wordsOf(main), warnings: findings.map(({ message }) => message) };
}

export const prose = (source, options?) => page([markdown(source)], options);

/** The page of one cell that has no code. */
export const shown = (outputs, options?, metadata = {}) => page([ran("", outputs, metadata)], options);
