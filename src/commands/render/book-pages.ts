// Which files are the pages of a book, and how each is opened.
import path from "node:path";
import picomatch from "picomatch";
import { settingsFor } from "../../config/settings.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Cell } from "../../notebook/model.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { openNotebook } from "../../pipeline/open.ts";
import { looksLikeNotebook } from "../../formats/detect.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import type { DrawnBook } from "../../render/book/book.ts";
import { filesIn, filesOfBook, isPageFile } from "../../render/book/contents.ts";
import { withoutExtension } from "../../render/site.ts";
import { isWithin } from "../../render/view/repository-files.ts";
import { words } from "../../render/words.ts";
import { decodeText } from "../../system/encoding.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { readFile, realPath, statsOf } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { type RenderRequest, type Source, sourceOf } from "./source.ts";

/** In the order in which a name without one is completed. */
const TEXT_EXTENSIONS = words(".md .myst .qmd .Rmd");
const OTHER_EXTENSIONS = words(".py .R .jl .rst");

/** A text notebook comes before the .ipynb that may only hold its outputs, and that before a plain page. */
export function pageFile(named: string, root: string): string | undefined {
  const isThere = (file: string): boolean => statsOf(file)?.isFile() === true && isWithin(root, realPath(file));
  const texts = TEXT_EXTENSIONS.map((extension) => named + extension).filter(isThere);
  const others = OTHER_EXTENSIONS.map((extension) => named + extension);
  const exact = mayBeNotebook(named) || named.endsWith(".rst") ? [named] : [];
  const found = [...exact, ...texts.filter((file) => !isPlain(file)), `${named}.ipynb`, ...texts, ...others].find(
    isThere,
  );
  return found && path.join(realPath(path.dirname(found)), path.basename(found));
}

function textOf(file: string): string {
  return inFile(file, () => decodeText(readFile(file)?.bytes ?? new Uint8Array()).text);
}

/** Whether it is prose alone. Read as a notebook, its examples of code would become cells. */
export const isPlain = (file: string): boolean => file.endsWith(".rst") || (file.endsWith(".md") && !hasCells(file));

function hasCells(file: string): boolean {
  try {
    return looksLikeNotebook(textOf(file), { extension: path.extname(file) });
  } catch (error) {
    // Opening it as a notebook says what is wrong.
    if (error instanceof Problem) return true;
    throw error;
  }
}

export async function openedPages(
  files: readonly string[],
  request: RenderRequest,
  context: Context,
  findings: Finding[],
): Promise<Source[]> {
  const sources: Source[] = [];
  for (const [i, file] of files.entries()) {
    context.progress.show(`Reading ${i + 1} of ${files.length}: ${shownPath(file, context.cwd)}`);
    try {
      const source = isPlain(file)
        ? await plainPage(file, context)
        : sourceOf(await openNotebook(file, context), request);
      sources.push(source);
      findings.push(...source.findings);
    } catch (error) {
      findings.push(findingOfFailure(error, file));
    }
  }
  return sources;
}

async function plainPage(file: string, context: Context): Promise<Source> {
  const source = textOf(file);
  const cell: Cell = file.endsWith(".rst")
    ? { type: "raw", source, metadata: { format: "reStructuredText" } }
    : { type: "markdown", source, metadata: {} };
  return {
    file,
    files: [file],
    notebook: { cells: [cell], metadata: {} },
    ipynb: undefined,
    settings: settingsFor(await context.configs.for(path.dirname(file)), file),
    dialect: "myst",
    locate: () => undefined,
    findings: [],
  };
}

/** The files of the book's folder that could be pages, and are neither listed, included in a page nor excluded. */
export function unlistedPages(book: DrawnBook, siteFolder: string): string[] {
  const { folder, config, entries } = book.source;
  if (config.isOnlyListed) return [];
  const used = book.drawn.flatMap(({ files, view }) => [...files, ...view.filesRead]);
  const known = new Set([...filesIn(entries), ...used].map(withoutExtension));
  const globs = config.excluded.filter(Boolean).flatMap((glob) => [glob, `${glob}/**`]);
  const isExcluded = picomatch([...globs, "**/README.*"]);
  const isInSite = (file: string): boolean => !isWithin(siteFolder, folder) && isWithin(siteFolder, file);
  const others = filesOfBook(folder).filter(
    (file) => !known.has(withoutExtension(file)) && !isExcluded(shownPath(file, folder)) && !isInSite(file),
  );
  return others.filter((file) => isPageFile(file) || (mayBeNotebook(file) && hasCells(file)));
}
