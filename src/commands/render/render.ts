import path from "node:path";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Opened, openNotebook, openNotebooks } from "../../pipeline/open.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { type IndexEntry, indexPage } from "../../render/index-page.ts";
import { RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import { addressFrom, commonFolder, Site, type Source } from "../../render/site.ts";
import { replaceFile } from "../../system/atomic.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { fileHolds, realPath, statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { documentOf, filesOf, type RenderRequest } from "./document.ts";
import { writeDocument } from "./write.ts";

/** Writes a document for each notebook among `paths`, and for a folder an index of them. */
export async function render(paths: readonly string[], context: Context, given: RenderRequest = {}): Promise<Outcome> {
  const request = { ...given, to: given.to ?? (/\.tex$/i.test(given.output ?? "") ? "latex" : "html") };
  const { sources, first, findings } = await survey(paths, context);
  if (!first) return { findings: findings.length > 0 ? findings : [SAY.nothingFound] };
  if (request.output === "-") {
    if (sources.length > 1) throw severalToOne();
    const { document, findings: said } = await documentOf(first, request, undefined, context);
    if (document?.images.size) throw new Problem(SAY.imagesNeedFolder, { file: first.file, advice: SAY.nameTexFile });
    return { findings: [...findings, ...said], output: document?.text };
  }

  const folders = paths.map((each) => path.resolve(context.cwd, each)).filter((each) => statsOf(each)?.isDirectory());
  const base = commonFolder([...folders, ...sources.map(({ file }) => path.dirname(file))]);
  const chosen = chosenFile(request.output, sources, folders, context);
  const folder = request.output === undefined ? base : path.resolve(context.cwd, request.output);
  const site = new Site({ base, folder, extension: request.to === "html" ? ".html" : ".tex" });
  const pages = sources.map((source) => ({ file: source.file, page: site.add(source, chosen) }));
  const index = folders.length > 0 && request.to === "html" ? site.addIndex() : undefined;
  const entries: IndexEntry[] = [];
  const written: typeof pages = [];
  for (const [i, { file, page }] of pages.entries()) {
    context.progress.show(`Rendering ${i + 1} of ${pages.length}: ${shownPath(file, context.cwd)}`);
    try {
      const opened = i === 0 ? first : await openNotebook(file, context);
      const { document, findings: said } = await documentOf(opened, request, { page, site }, context);
      for (const finding of said) findings.push(finding);
      if (!document) continue;
      await writeDocument(page, document.text, chosen ? "chosen" : "derived", context);
      for (const [name, bytes] of document.images) {
        const image = path.join(path.dirname(page), name);
        if (!fileHolds(image, bytes)) replaceFile(image, bytes);
      }
      written.push({ file, page });
      if (index) entries.push({ href: addressFrom(index, page), title: document.title, name: shownPath(file, base) });
      else findings.push(renderedTo(page, file, context));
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
  const shown = (file: string): string => shownPath(file, context.cwd);
  return { findings, data: { pages: written.map(({ file, page }) => ({ file: shown(file), page: shown(page) })) } };
}

/** Links need every page's name beforehand. Only the first notebook is kept, so that memory holds for any number. */
async function survey(
  paths: readonly string[],
  context: Context,
): Promise<{ sources: Source[]; first: Opened | undefined; findings: Finding[] }> {
  const sources: Source[] = [];
  const findings: Finding[] = [];
  let first: Opened | undefined;
  for await (const found of openNotebooks(paths, context)) {
    if ("notebook" in found) {
      first ??= found;
      sources.push({ file: found.file, files: filesOf(found) });
      if (!found.isMerged) findings.push({ ...SAY.notMerged, file: found.file });
    } else findings.push(found);
  }
  return { sources, first, findings };
}

/** The file that `output` names, unless it names a folder. */
function chosenFile(
  output: string | undefined,
  sources: readonly Source[],
  folders: readonly string[],
  { cwd }: Context,
): string | undefined {
  if (output === undefined) return undefined;
  const file = path.resolve(cwd, output);
  const stats = statsOf(file);
  const isOne = sources.length === 1 && folders.length === 0;
  const looksLikeFile = !/[\\/]$/.test(output) && (isOne ? /\.[a-z]+$/i : /\.(html?|tex)$/i).test(file);
  if (stats ? stats.isDirectory() : !looksLikeFile) return undefined;
  if (!isOne) throw severalToOne();
  if (mayBeNotebook(realPath(file))) throw new Problem(SAY.outputIsNotebook, { file, advice: SAY.nameAnother });
  return file;
}

function severalToOne(): Problem {
  return new Problem(SAY.severalToOne, { advice: SAY.nameFolder });
}

function renderedTo(page: string, file: string, { cwd }: Context): Finding {
  return { kind: "rendered", severity: "info", file: page, message: SAY.renderedFrom(shownPath(file, cwd)) };
}
