import type { Notebook } from "../notebook/model.ts";
import type { Finding } from "../notebook/finding.ts";
import { escaped, tag } from "./html/escape.ts";
import { pageHtml } from "./html/page.ts";
import { widgetHead } from "./html/widgets.ts";
import { HtmlWriter } from "./html/writer.ts";
import { NotebookView, withinLimits } from "./notebook-view.ts";
import { renderersWith } from "./plugins.ts";
import { type RenderOptions, rootOf } from "./render-options.ts";
import type { Heading } from "./targets.ts";

export interface RenderedHtml {
  readonly html: string;
  readonly title: string;
  /** What could not be shown, and what the `output_stderr` setting asks to have reported. */
  readonly findings: readonly Finding[];
}

/** A notebook as one page that needs no other file. */
export function renderHtml(notebook: Notebook, options: RenderOptions = {}): Promise<RenderedHtml> {
  return withinLimits(options.file, async () => {
    const renderers = await renderersWith(options.settings?.plugins ?? [], rootOf(options));
    const view = new NotebookView(notebook, { ...options, target: "html", renderers, purpose: "reading" });
    const writer = new HtmlWriter(options.trust ?? false);
    const cells = writer.write(await view.nodes());
    const head = writer.hasWidgets ? widgetHead([notebook], options.settings?.widget_scripts) : [];
    const body = `${contents(view.targets.headings)}<main>\n${cells}</main>`;
    return { html: pageHtml({ title: view.title, body, writer, head }), title: view.title, findings: view.findings };
  });
}

function contents(headings: readonly Heading[]): string {
  const levels = [...new Set(headings.map(({ level }) => level))].sort().slice(0, 3);
  const links = headings
    .filter(({ level, title }) => levels.includes(level) && title !== "")
    .map(({ level, id, title }) => tag("a", { href: `#${id}`, "data-depth": levels.indexOf(level) }, escaped(title)));
  return links.length < 3 ? "" : tag("nav", { class: "nb-contents", "aria-label": "Contents" }, links.join(""));
}
