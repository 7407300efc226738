import type { Finding } from "../notebook/finding.ts";
import type { Notebook } from "../notebook/model.ts";
import { notebookNodes } from "./cells/cells.ts";
import { escaped, tag } from "./html/escape.ts";
import { pageHtml } from "./html/page.ts";
import { HtmlWriter } from "./html/writer.ts";
import type { RenderOptions } from "./render-options.ts";
import type { Heading } from "./view/targets.ts";
import { viewOf, withinLimits } from "./views.ts";

export interface RenderedHtml {
  readonly html: string;
  readonly title: string;
  /** What could not be shown, and what the `output_stderr` setting asks to have reported. */
  readonly findings: readonly Finding[];
}

/** A notebook as one page that needs no other file. */
export function renderHtml(notebook: Notebook, options: RenderOptions = {}): Promise<RenderedHtml> {
  return withinLimits(options.file, async () => {
    const view = await viewOf(notebook, { ...options, target: "html", purpose: "reading" });
    const nodes = await notebookNodes(view);
    view.finish();
    const writer = new HtmlWriter(options.trust ?? false);
    const cells = writer.write(nodes);
    const body = `${contents(view.targets.headings)}<main>\n${cells}</main>`;
    const { title } = view;
    const html = pageHtml({ title, body, writer, notebooks: [notebook], settings: options.settings });
    return { html, title, findings: view.findings };
  });
}

function contents(headings: readonly Heading[]): string {
  const levels = [...new Set(headings.map(({ level }) => level))].sort().slice(0, 3);
  const links = headings
    .filter(({ level, title }) => levels.includes(level) && title !== "")
    .map(({ level, id, title }) => tag("a", { href: `#${id}`, "data-depth": levels.indexOf(level) }, escaped(title)));
  return links.length < 3 ? "" : tag("nav", { class: "nb-contents", "aria-label": "Contents" }, links.join(""));
}
