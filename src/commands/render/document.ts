import path from "node:path";
import { type RenderSettings, renderSettingsOf } from "../../config/render-settings.ts";
import type { RunMode } from "../../config/run-settings.ts";
import type { Execution } from "../../execute/execute.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Opened, openNotebook } from "../../pipeline/open.ts";
import { expressionsIn } from "../../render/markdown/outline.ts";
import type { Target } from "../../render/nodes.ts";
import { renderHtml } from "../../render/render-html.ts";
import { renderLatex } from "../../render/render-latex.ts";
import type { RenderOptions } from "../../render/render-options.ts";
import { addressFrom, type Site, withoutExtension } from "../../render/site.ts";
import { realPath, statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";

export interface RenderRequest {
  /** For one notebook, a file name with an extension, or `-` to get the document as `output`. Otherwise a folder. */
  readonly output?: string | undefined;
  /** By default HTML, unless `output` ends in `.tex`. */
  readonly to?: Target | undefined;
  /** Runs each notebook first. Its files are not changed. */
  readonly execute?: RunMode | undefined;
  readonly trust?: boolean | undefined;
  /** Settings that only a cell can overrule. */
  readonly overrides?: RenderSettings | undefined;
}

export interface Document {
  readonly text: string;
  readonly title: string;
  /** By their paths from the document's folder. */
  readonly images: ReadonlyMap<string, Uint8Array>;
}

export interface Placement {
  readonly page: string;
  readonly site: Site;
}

export const filesOf = ({ file, twins }: Opened): string[] => [file, ...twins.map((twin) => twin.path)];

/** There is no document if the notebook was to be executed and that failed. */
export async function documentOf(
  opened: Opened,
  request: RenderRequest,
  placement: Placement | undefined,
  context: Context,
): Promise<{ document?: Document; findings: readonly Finding[] }> {
  const execution = request.execute && (await executed(opened, request.execute, context));
  if (execution?.findings.length) return { findings: located(execution.findings, opened) };
  const { notebook } = execution ?? opened;
  // The root has no symbolic link in it, so the folder from which references start must have none either.
  const file = path.join(realPath(path.dirname(opened.file)), path.basename(opened.file));
  const options: RenderOptions = {
    file,
    root: await context.rootOf(opened.file),
    trust: request.trust,
    settings: renderSettingsOf(opened.settings),
    overrides: request.overrides,
    dialect: opened.textFormats.includes("myst") ? "myst" : "jupyter",
    open: async (other) => (await openNotebook(other, context)).notebook,
  };
  if (request.to === "latex") {
    const title = withoutExtension(path.basename(placement?.page ?? file));
    const { latex, images, findings } = await renderLatex(notebook, { ...options, imageFolder: `${title}_files` });
    return { document: { text: latex, title, images }, findings: located(findings, opened) };
  }
  const linkTo = (target: string): string | undefined =>
    placement && address(path.join(path.dirname(opened.file), path.relative(path.dirname(file), target)), placement);
  const { html, title, findings } = await renderHtml(notebook, { ...options, linkTo });
  return { document: { text: html, title, images: new Map() }, findings: located(findings, opened) };
}

/** A finding that has a line of its cell gets the line of the text file, if there is one. */
function located(findings: readonly Finding[], { file, locate }: Opened): Finding[] {
  return findings.map((finding) => {
    const { cell, line } = finding;
    const inText = cell === undefined || line === undefined ? undefined : locate(cell - 1, line - 1);
    return inText ? { ...finding, cell: undefined, ...inText } : { ...finding, file };
  });
}

/** A link leads to a notebook's page, else to the file where it lies. A link to nothing stays as written. */
function address(file: string, { page, site }: Placement): string | undefined {
  const target = site.pageOf(file) ?? (statsOf(file) && file);
  return target && addressFrom(page, target);
}

async function executed(opened: Opened, mode: RunMode, context: Context): Promise<Execution> {
  const { executeNotebook } = await import("../../execute/execute.ts");
  const name = shownPath(opened.file, context.cwd);
  return executeNotebook(opened.notebook, {
    file: opened.ipynb ?? opened.file,
    textFile: filesOf(opened).find((file) => file !== opened.ipynb),
    settings: opened.settings.run,
    overrides: { mode },
    expressions: ({ source }) => expressionsIn(source),
    onProgress: (done, total) => context.progress.show(`Running ${name}: cell ${done + 1} of ${total}`),
  });
}
