import path from "node:path";
import { renderSettingsOf } from "../../config/render-settings.ts";
import { settingsFor } from "../../config/settings.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import { readFile, sameBytes } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { diffMarkdown, type FileDiff, type NotCompared } from "./markdown.ts";
import { diffMessages, diffText, fileHeading, namesOf } from "./messages.ts";
import { hasTwin, showsNotebook } from "./read.ts";
import type { Compared, Comparisons } from "./versions.ts";

export async function diffAsText(comparisons: Comparisons): Promise<Outcome> {
  const { files, findings } = await collected(comparisons, withoutVersions);
  const text = files.flatMap((file) => [...fileHeading(file), ...diffText(file)]).join("\n");
  return { findings, text, data: { files } };
}

export async function diffAsMarkdown(
  comparisons: Comparisons,
  output: string | undefined,
  context: Context,
): Promise<Outcome> {
  const document = await documentAt(output, context);
  const { files, findings } = await collected(comparisons, withoutVersions);
  const markdown = diffMarkdown(files, notCompared(findings, context));
  return delivered(markdown, document, { findings, count: files.length }, context);
}

export async function diffAsPage(
  comparisons: Comparisons,
  output: string | undefined,
  context: Context,
): Promise<Outcome> {
  const { trust } = context;
  const document = await documentAt(output, context);
  const { files, findings } = await collected(comparisons, (one) => ({ ...one, name: namesOf(one.names).join(" → ") }));

  const { renderDiff } = await import("../../render/diff-page.ts");
  // One page has one set of settings: those of its first notebook.
  const first = files[0]?.file ?? path.join(context.cwd, "*.ipynb");
  const configured = renderSettingsOf(settingsFor(await context.configs.for(path.dirname(first)), first));
  // The config and the plugins that it names may come from the very change that is under review.
  const settings = trust ? configured : { ...configured, plugins: [] };
  const untrusted = !trust && configured.plugins?.length ? [diffMessages.pluginsNotLoaded] : [];
  const root = await context.rootOf(first);
  const page = await renderDiff(files, { root, trust, settings, notCompared: notCompared(findings, context) });
  const said = [...findings, ...untrusted, ...page.findings];
  return delivered(page.html, document, { findings: said, count: files.length }, context);
}

async function collected<T>(
  comparisons: Comparisons,
  kept: (one: Compared) => T,
): Promise<{ files: T[]; findings: Finding[] }> {
  const files: T[] = [];
  const findings: Finding[] = [];
  for await (const one of comparisons) {
    if ("diff" in one) files.push(kept(one));
    else findings.push(one);
  }
  return { files, findings };
}

const withoutVersions = ({ names, diff }: Compared): FileDiff => ({ ...names, ...diff });

/** The reader of a document never sees standard error. */
const notCompared = (findings: readonly Finding[], { cwd }: Context): NotCompared[] =>
  findings.map(({ file = "", message }) => ({ name: shownPath(file, cwd), cause: message }));

/** Nothing, for standard output. */
async function documentAt(output: string | undefined, context: Context): Promise<string | undefined> {
  if (output === undefined || output === "-") return undefined;
  const file = path.resolve(context.cwd, output);
  // Markdown is also a format of notebooks, but most such files are none.
  const isNotebook = file.endsWith(".md")
    ? (await showsNotebook(file, readFile(file)?.bytes)) || (await hasTwin(file, context))
    : mayBeNotebook(file);
  if (isNotebook) throw diffMessages.wouldOverwrite(file);
  return file;
}

async function delivered(
  content: string,
  file: string | undefined,
  { findings, count }: { findings: readonly Finding[]; count: number },
  context: Context,
): Promise<Outcome> {
  if (file === undefined) return { findings, output: content };
  const bytes = Buffer.from(content);
  const replaces = readFile(file);
  if (!sameBytes(bytes, replaces?.bytes)) await writeFiles([{ file, bytes, replaces }], context);
  return { findings: [...findings, diffMessages.written(file, count)] };
}
