import path from "node:path";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { openNotebook, openNotebooks } from "../../pipeline/open.ts";
import { type IndexEntry, indexPage } from "../../render/index-page.ts";
import { RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import { renderHtml } from "../../render/render-html.ts";
import { renderLatex } from "../../render/render-latex.ts";
import { addressFrom, commonFolder, Site } from "../../render/site.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { located, prepared, type RenderRequest, type Source, sourceOf } from "./source.ts";
import {
  chosenFile,
  DOCUMENT_NAME,
  imageFolderOf,
  requireNoNotebook,
  severalToOne,
  writeDocument,
  writeImages,
} from "./write.ts";

interface Document {
  readonly text: string;
  readonly title: string;
  /** By their paths from the document's folder. */
  readonly images: ReadonlyMap<string, Uint8Array>;
}

/** A notebook that is to get a page. */
type Found = Pick<Source, "file" | "files">;

/** Writes a document for each notebook among `paths`, and for a folder an index of them. */
export async function render(paths: readonly string[], request: RenderRequest, context: Context): Promise<Outcome> {
  const { found, first, findings } = await survey(paths, request, context);
  if (!first) return { findings: findings.length > 0 ? findings : [SAY.nothingFound] };
  const open = async (file: string): Promise<Source> =>
    file === first.file ? first : sourceOf(await openNotebook(file, context), request);
  if (request.output === "-") {
    if (found.length > 1) throw severalToOne();
    const { document, said } = await documentOf(await open(found[0]?.file ?? first.file), request, undefined, context);
    if (document?.images.size) throw new Problem(SAY.imagesNeedFolder, { file: first.file, advice: SAY.nameTexFile });
    return { findings: [...findings, ...said], output: document?.text };
  }

  const folders = paths.map((each) => path.resolve(context.cwd, each)).filter((each) => statsOf(each)?.isDirectory());
  const isOne = found.length === 1 && folders.length === 0;
  const chosen = chosenFile(request.output, isOne ? /\.[a-z]+$/i : DOCUMENT_NAME, context);
  if (chosen && !isOne) throw severalToOne();
  if (chosen) requireNoNotebook(chosen);
  const base = commonFolder([...folders, ...found.map(({ file }) => path.dirname(file))]);
  const folder = request.output === undefined ? base : path.resolve(context.cwd, request.output);
  const site = new Site({ base, folder, extension: request.to === "html" ? ".html" : ".tex" });
  const pages = found.map((each) => ({ file: each.file, page: site.add(each, chosen) }));
  const index = folders.length > 0 && request.to === "html" ? site.addIndex() : undefined;
  const shown = (file: string): string => shownPath(file, context.cwd);
  const entries: IndexEntry[] = [];
  const written: typeof pages = [];
  for (const [i, { file, page }] of pages.entries()) {
    context.progress.show(`Rendering ${i + 1} of ${pages.length}: ${shown(file)}`);
    try {
      const { document, said } = await documentOf(await open(file), request, { page, site }, context);
      for (const finding of said) findings.push(finding);
      if (!document) continue;
      await writeDocument(page, document.text, chosen ? "chosen" : "derived", context);
      writeImages(page, document.images);
      written.push({ file: shown(file), page: shown(page) });
      if (index) entries.push({ href: addressFrom(index, page), title: document.title, name: shownPath(file, base) });
      else findings.push({ kind: "rendered", severity: "info", file: page, message: SAY.renderedFrom(shown(file)) });
    } catch (error) {
      findings.push(findingOfFailure(error, file));
    }
  }
  if (index && entries.length > 0) {
    try {
      await writeDocument(index, indexPage(path.basename(base), entries), "derived", context);
      findings.push({ kind: "index", severity: "info", file: index, message: SAY.lists(entries.length) });
    } catch (error) {
      findings.push(findingOfFailure(error, index));
    }
  }
  return { findings, data: { pages: written } };
}

/** Links need every page's name beforehand. Only the first notebook is kept, so that memory holds for any number. */
async function survey(
  paths: readonly string[],
  request: RenderRequest,
  context: Context,
): Promise<{ found: Found[]; first: Source | undefined; findings: Finding[] }> {
  const all: Found[] = [];
  const findings: Finding[] = [];
  let first: Source | undefined;
  for await (const opened of openNotebooks(paths, context)) {
    if ("notebook" in opened) {
      const source = sourceOf(opened, request);
      first ??= source;
      all.push({ file: source.file, files: source.files });
      findings.push(...source.findings);
    } else findings.push(opened);
  }
  // A notebook that only holds the outputs of a text is on the page of that text.
  const covered = new Set(all.flatMap(({ file, files }) => files.filter((each) => each !== file)));
  return { found: all.filter(({ file }) => !covered.has(file)), first, findings };
}

/** There is no document if the notebook was to be executed and that failed. */
async function documentOf(
  source: Source,
  request: RenderRequest,
  place: { page: string; site: Site } | undefined,
  context: Context,
): Promise<{ document?: Document; said: readonly Finding[] }> {
  const linkTo = (file: string): string | undefined =>
    request.to === "html" ? place?.site.address(place.page, file) : undefined;
  const { notebook, options, failures } = await prepared(source, request, context, { linkTo });
  if (failures.length > 0) return { said: failures };
  if (request.to === "html") {
    const { html, title, findings } = await renderHtml(notebook, options);
    return { document: { text: html, title, images: new Map() }, said: located(findings, source) };
  }
  const imageFolder = imageFolderOf(place?.page ?? source.file);
  const { latex, images, findings } = await renderLatex(notebook, { ...options, imageFolder });
  return { document: { text: latex, title: "", images }, said: located(findings, source) };
}
