import type { DiffSettings } from "../config/diff-settings.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Notebook } from "../notebook/model.ts";
import { comparedPart } from "./diff/compared.ts";
import { badge, NotebookChanges } from "./diff/notebook-changes.ts";
import { DIFF_STYLESHEET } from "./diff/stylesheet.ts";
import { escaped, tag } from "./html/escape.ts";
import { pageHtml } from "./html/page.ts";
import { HtmlWriter } from "./html/writer.ts";
import { counted, RENDER_MESSAGES as SAY } from "./messages.ts";
import type { ReadFile, RenderOptions } from "./render-options.ts";
import type { NotebookView } from "./view/notebook-view.ts";
import { viewOf, withinLimits } from "./views.ts";

export interface DiffedFile {
  /** Names findings, and relative references start from its folder. */
  readonly file: string;
  /** What the page calls it. */
  readonly name: string;
  /** Nothing, for a file that was added. */
  readonly before: Notebook | undefined;
  /** Nothing, for a file that was deleted. */
  readonly after: Notebook | undefined;
  /** Where it was before, if it was moved. */
  readonly formerFile?: string | undefined;
  /** The images and other files as they were with each version. By default they are read from the disk. */
  readonly read?: { readonly before?: ReadFile | undefined; readonly after?: ReadFile | undefined } | undefined;
  /** What is no change in this file. */
  readonly ignored?: DiffSettings | undefined;
}

export interface DiffOptions extends Pick<RenderOptions, "trust" | "settings"> {
  /** No file outside this folder is read. */
  readonly root: string;
  /** The files that could not be compared, which the page names first. Each `cause` follows the name. */
  readonly notCompared?: readonly { readonly name: string; readonly cause: string }[] | undefined;
}

/** One page with the changed cells of each notebook side by side, and the other cells folded. */
export function renderDiff(
  files: readonly DiffedFile[],
  options: DiffOptions,
): Promise<{ html: string; findings: readonly Finding[] }> {
  return withinLimits(undefined, async () => {
    const writer = new HtmlWriter(options.trust ?? false);
    const findings: Finding[][] = [];
    const links: string[] = [];
    const sections: string[] = [];
    for (const [i, { file, formerFile = file, name, before, after, read, ignored = {} }] of files.entries()) {
      const id = `file${i + 1}`;
      const view = (notebook: Notebook | undefined, side: "before" | "after"): Promise<NotebookView> => {
        const shown = notebook ?? { cells: [], metadata: (before ?? after)?.metadata ?? {} };
        const place = { file: side === "before" ? formerFile : file, idPrefix: `${id}-${side}-`, read: read?.[side] };
        // Its own metadata says how to draw it, whether or not that is compared.
        return viewOf(
          { ...comparedPart(shown, ignored), metadata: shown.metadata },
          { ...options, ...place, target: "html", purpose: "review" },
        );
      };
      const views = [await view(before, "before"), await view(after, "after")] as const;
      const changes = new NotebookChanges(views, writer);
      const html = await changes.html(ignored);
      // What the old version lacks, such as an image that has since been deleted, is no longer anyone's to mend.
      findings.push(views[1].findings);
      const badges = summary(changes, { before, after });
      links.push(`<p>${tag("a", { href: `#${id}` }, escaped(name))}${badges}</p>`);
      sections.push(
        tag("section", { class: "nb-file", id }, `<header><h1>${escaped(name)}</h1>${badges}</header>\n${html}`),
      );
    }
    const list = files.length > 1 ? tag("nav", { class: "nb-files" }, links.join("")) : "";
    const content = notComparedHtml(options.notCompared ?? []) + list + sections.join("\n");
    const body = `<main>${content || `<p>${SAY.noChanges}</p>`}</main>`;
    const notebooks = files.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
    const title = `Changes to ${files.length === 1 ? files[0]?.name : counted(files.length, "notebook")}`;
    const html = pageHtml({ title, body, writer, sheet: DIFF_STYLESHEET, notebooks, settings: options.settings });
    return { html, findings: findings.flat() };
  });
}

function notComparedHtml(files: NonNullable<DiffOptions["notCompared"]>): string {
  const lines = files.map(({ name, cause }) => `<p><code>${escaped(name)}</code> ${escaped(cause)}</p>`);
  if (lines.length === 0) return "";
  return tag("aside", { class: "nb-box nb-danger" }, `<header>${SAY.notCompared}</header>${lines.join("")}`);
}

function summary(changes: NotebookChanges, { before, after }: Pick<DiffedFile, "before" | "after">): string {
  if (!before) return badge("added", "new file");
  if (!after) return badge("removed", "deleted");
  const counts = Object.entries(changes.counts).filter(([, count]) => count > 0);
  const badges = counts.map(([state, count]) => badge(state, `${counted(count, "cell")} ${state}`));
  if (changes.hasMetadataChanged) badges.push(badge("changed", "metadata changed"));
  return badges.join("") || badge("same", "no changes");
}
