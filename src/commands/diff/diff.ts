import path from "node:path";
import { renderSettingsOf } from "../../config/render-settings.ts";
import { settingsFor } from "../../config/settings.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import { mayBeNotebook } from "../../pipeline/select.ts";
import type { DiffedFile } from "../../render/diff-page.ts";
import { readFile, sameBytes } from "../../system/files.ts";
import { diffMessages, diffText, fileHeading, type Names } from "./messages.ts";
import type { NotebookDiff } from "./notebook-diff.ts";
import type { Comparisons } from "./versions.ts";

export async function diffAsText(comparisons: Comparisons): Promise<Outcome> {
  const files: (Names & NotebookDiff)[] = [];
  const findings: Finding[] = [];
  for await (const one of comparisons) {
    if ("diff" in one) files.push({ ...one.names, ...one.diff });
    else findings.push(one);
  }
  const text = files.flatMap((file) => [...fileHeading(file), ...diffText(file)]).join("\n");
  return { findings, text, data: { files } };
}

/** Without an `output`, or with `-`, the page is the outcome's output. */
export async function diffAsPage(
  comparisons: Comparisons,
  output: string | undefined,
  context: Context,
): Promise<Outcome> {
  const { trust } = context;
  const page = output === undefined || output === "-" ? undefined : path.resolve(context.cwd, output);
  if (page !== undefined && mayBeNotebook(page)) throw diffMessages.wouldOverwrite(page);
  const files: DiffedFile[] = [];
  const said: Finding[] = [];
  for await (const one of comparisons) {
    if ("diff" in one)
      files.push({ ...one, name: [...new Set([one.names.before, one.names.after])].filter(Boolean).join(" → ") });
    else said.push(one);
  }

  const { renderDiff } = await import("../../render/diff-page.ts");
  // One page has one set of settings: those of its first notebook.
  const first = files[0]?.file ?? path.join(context.cwd, "*.ipynb");
  const configured = renderSettingsOf(settingsFor(await context.configs.for(path.dirname(first)), first));
  // The config and the plugins that it names may come from the very change that is under review.
  const settings = trust ? configured : { ...configured, plugins: [] };
  if (!trust && configured.plugins?.length) said.push(diffMessages.pluginsNotLoaded);
  const rendered = await renderDiff(files, { root: await context.rootOf(first), trust, settings });
  const findings = [...said, ...rendered.findings];
  if (page === undefined) return { findings, output: rendered.html };
  const bytes = Buffer.from(rendered.html);
  const replaces = readFile(page);
  if (!sameBytes(bytes, replaces?.bytes)) await writeFiles([{ file: page, bytes, replaces }], context);
  return { findings: [...findings, diffMessages.written(page, files.length)] };
}
