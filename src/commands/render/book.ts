// `render FOLDER` for a folder that has a _toc.yml.
import path from "node:path";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { DrawnBook, type PageSource } from "../../render/book/book.ts";
import { type BookConfig, readBookConfig } from "../../render/book/config.ts";
import { CONTENTS_FILE, filesIn, readContents } from "../../render/book/contents.ts";
import { bookPage, contentsPage } from "../../render/book/html.ts";
import { bookLatex } from "../../render/book/latex.ts";
import { BOOK_MESSAGES as SAY } from "../../render/book/messages.ts";
import { RENDER_MESSAGES } from "../../render/messages.ts";
import { commonFolder, Site } from "../../render/site.ts";
import { isWithin } from "../../render/view/repository-files.ts";
import { withinLimits } from "../../render/views.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { realPath } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { isPlain, openedPages, pageFile, unlistedPages } from "./book-pages.ts";
import { SiteFiles } from "./site-files.ts";
import { type Prepared, prepared, type RenderRequest, type Source } from "./source.ts";
import {
  chosenFile,
  DOCUMENT_NAME,
  imageFolderOf,
  requireNoNotebook,
  severalToOne,
  writeDocument,
  writeImages,
} from "./write.ts";

export async function renderBook(given: string, request: RenderRequest, context: Context): Promise<Outcome> {
  const folder = realPath(given);
  const root = await context.rootOf(path.join(folder, CONTENTS_FILE));
  const chosen = request.output === "-" ? undefined : chosenFile(request.output, DOCUMENT_NAME, context);
  if (request.to === "html" && (chosen ?? request.output === "-")) throw severalToOne();
  if (chosen) requireNoNotebook(chosen);

  const config = readBookConfig(folder);
  const contents = readContents(folder, (named) => (isWithin(root, named) ? pageFile(named, root) : undefined));
  const findings = [...contents.findings, ...config.findings];
  const { mode = "off" } = config.run;
  if (mode !== "off" && !request.execute) findings.push(SAY.notExecuted(config.file, mode));
  const sources = await openedPages(filesIn(contents.entries), request, context, findings);
  if (sources.length === 0) return { findings };

  const base = commonFolder([folder, ...sources.map(({ file }) => path.dirname(file))]);
  const out = request.output === undefined ? base : path.resolve(context.cwd, request.output);
  const site = new Site({ base, folder: out, extension: ".html" });
  const { pages, failures } = await preparedPages(sources, { site, config, request }, context);
  findings.push(...failures);
  if (failures.some(isInterruption)) return { findings };

  const index = site.addIndex();
  const book = await DrawnBook.of({ folder, root, config, entries: contents.entries, site, pages }, request.to);
  findings.push(...unlistedPages(book, out).map(SAY.notListed));
  const document = request.output === "-" ? undefined : (chosen ?? path.join(out, "book.tex"));
  const written =
    request.to === "html"
      ? await writeSite(book, index, context)
      : await writeLatex(book, document, chosen ? "chosen" : "derived", context);
  // A plain page has no cells that its author would know of.
  const plainPages = new Set(sources.map(({ file }) => file).filter(isPlain));
  const said = book.findings.map((finding) =>
    plainPages.has(finding.file ?? "") ? { ...finding, cell: undefined } : finding,
  );
  return { ...written, findings: [...findings, ...said, ...written.findings] };
}

const isInterruption = ({ kind }: Finding): boolean => kind === "interrupted";

/** Gives each page its place on the site, and runs it if that is asked for. One that fails keeps the outputs it had. */
async function preparedPages(
  sources: readonly Source[],
  { site, config, request }: { site: Site; config: BookConfig; request: RenderRequest },
  context: Context,
): Promise<{ pages: PageSource[]; failures: Finding[] }> {
  const placed = sources.map((source) => ({ source, output: site.add(source) }));
  const pages: PageSource[] = [];
  const failures: Finding[] = [];
  for (const { source, output } of placed) {
    const linkTo = (file: string): string | undefined =>
      request.to === "html" ? site.address(output, file) : undefined;
    const prepare = (execute: RenderRequest["execute"]): Promise<Prepared> =>
      prepared(source, { ...request, execute }, context, { linkTo, defaults: config });
    const page = await prepare(request.execute).catch(async (error: unknown): Promise<Prepared> => {
      const { notebook, options } = await prepare(undefined);
      return {
        notebook,
        options: { ...options, execution: "failed" },
        failures: [findingOfFailure(error, source.file)],
      };
    });
    pages.push({ notebook: page.notebook, options: page.options, files: source.files, output });
    failures.push(...page.failures);
    if (page.failures.some(isInterruption)) break;
  }
  return { pages, failures };
}

/** `freeIndex` is where a list of the pages could go. If that is not index.html, the book has its own. */
async function writeSite(book: DrawnBook, freeIndex: string, context: Context): Promise<Outcome> {
  const folder = path.dirname(freeIndex);
  const files = new SiteFiles(folder);
  const findings: Finding[] = [];
  const write = async (file: string, page: () => string): Promise<boolean> => {
    try {
      const html = await withinLimits(file, page);
      await writeDocument(file, html, "derived", context);
      files.noteWritten(file, html);
      return true;
    } catch (error) {
      findings.push(findingOfFailure(error, file));
      return false;
    }
  };
  const pages = [];
  for (const page of book.drawn) {
    const isWritten = await write(page.output, () => bookPage(book, page));
    if (isWritten)
      pages.push({ file: shownPath(page.options.file, context.cwd), page: shownPath(page.output, context.cwd) });
  }
  const index = path.join(folder, "index.html");
  const isOpen = freeIndex !== index || (await write(index, () => contentsPage(book, index)));
  if (pages.length === 0) return { findings, data: { pages } };
  for (const [file, copy] of book.copies) {
    try {
      files.copy(file, copy);
    } catch (error) {
      findings.push(findingOfFailure(error, copy));
    }
  }
  findings.push(...files.finish());
  if (isOpen) findings.push(SAY.written(index, pages.length));
  return { findings, data: { pages } };
}

/** Without a file, the document is the outcome's output. */
async function writeLatex(
  book: DrawnBook,
  file: string | undefined,
  name: "chosen" | "derived",
  context: Context,
): Promise<Outcome> {
  const { latex, images } = await withinLimits(file, () => bookLatex(book, imageFolderOf(file ?? "book")));
  if (file === undefined) {
    if (images.size === 0) return { findings: [], output: latex };
    throw new Problem(RENDER_MESSAGES.imagesNeedFolder, { file: book.folder, advice: RENDER_MESSAGES.nameTexFile });
  }
  await writeDocument(file, latex, name, context);
  writeImages(file, images);
  const page = shownPath(file, context.cwd);
  const pages = book.drawn.map(({ options }) => ({ file: shownPath(options.file, context.cwd), page }));
  return { findings: [SAY.written(file, pages.length)], data: { pages } };
}
