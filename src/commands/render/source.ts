// A notebook as it is to be drawn: with its outputs, and the options that its place and the request give.
import path from "node:path";
import { type RenderSettings, renderSettingsOf } from "../../config/render-settings.ts";
import type { RunMode, RunSettings } from "../../config/run-settings.ts";
import type { Settings } from "../../config/settings.ts";
import { savedOutputs } from "../../execute/saved-outputs.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Context } from "../../pipeline/context.ts";
import { type Opened, openNotebook } from "../../pipeline/open.ts";
import type { Execution } from "../../execute/execute.ts";
import { expressionsIn } from "../../render/markdown/outline.ts";
import { RENDER_MESSAGES as SAY } from "../../render/messages.ts";
import type { Target } from "../../render/nodes.ts";
import type { RenderOptions } from "../../render/render-options.ts";
import { realPath } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";

export interface RenderRequest {
  /** For one notebook or a book, a file name with an extension, or `-` to get the document as `output`. Else a folder. */
  readonly output?: string | undefined;
  readonly to: Target;
  /** Runs each notebook first. Its files are not changed. */
  readonly execute?: RunMode | undefined;
  readonly trust?: boolean | undefined;
  /** Settings that only a cell can overrule. */
  readonly overrides?: RenderSettings | undefined;
}

/** What rendering needs of an opened notebook. A plain page of a book has it too. */
export interface Source extends Pick<Opened, "file" | "notebook" | "ipynb" | "settings" | "locate"> {
  /** Every file that holds it: its twins, and the .ipynb in which `run` keeps the outputs of an unpaired text. */
  readonly files: readonly string[];
  readonly dialect: RenderOptions["dialect"];
  readonly findings: readonly Finding[];
}

export function sourceOf(opened: Opened, { execute }: Pick<RenderRequest, "execute">): Source {
  const { file, twins, isMerged, textFormats } = opened;
  const files = [file, ...twins.map((twin) => twin.path)];
  const saved = opened.ipynb ? undefined : savedOutputs(opened.notebook, file, files);
  const isRun = execute !== undefined && execute !== "off";
  return {
    ...opened,
    notebook: saved?.notebook ?? opened.notebook,
    files: saved?.holder ? [...files, saved.holder] : files,
    dialect: textFormats.includes("myst") ? "myst" : "jupyter",
    findings: [...(isMerged ? [] : [{ ...SAY.notMerged, file }]), ...((isRun ? [] : saved?.findings) ?? [])],
  };
}

export interface Prepared {
  readonly notebook: Notebook;
  readonly options: RenderOptions & { readonly file: string };
  /** Empty, unless it was to be executed and that failed. */
  readonly failures: readonly Finding[];
}

/** `linkTo` gives the address of a file. `defaults` rank below the settings of nbpair's own config. */
export async function prepared(
  source: Source,
  request: RenderRequest,
  context: Context,
  { linkTo, defaults }: { linkTo?: RenderOptions["linkTo"]; defaults?: Pick<Settings, "render" | "run"> },
): Promise<Prepared> {
  const runSettings = { ...defaults?.run, ...source.settings.run };
  const execution = request.execute && (await executed(source, request.execute, runSettings, context));
  const failures = execution?.findings ?? [];
  const method = ["executed", "cached"].find((each) => each === execution?.method);
  // The root has no symbolic link in it, so the folder from which references start must have none either.
  const folder = realPath(path.dirname(source.file));
  const textFile = textFileOf(source);
  const options = {
    file: path.join(folder, path.basename(source.file)),
    textFile: textFile && context.inRealFolder(textFile),
    root: await context.rootOf(source.file),
    trust: request.trust,
    settings: { ...defaults?.render, ...renderSettingsOf(source.settings) },
    overrides: request.overrides,
    dialect: source.dialect,
    execution: failures.length > 0 ? "failed" : method,
    open: async (other: string) => sourceOf(await openNotebook(other, context), {}).notebook,
    linkTo: (target: string) => linkTo?.(path.join(path.dirname(source.file), path.relative(folder, target))),
  };
  return { notebook: (execution ?? source).notebook, options, failures: located(failures, source) };
}

/** A finding that has a line of its cell gets the line of the text file, if there is one. */
export function located(findings: readonly Finding[], { file, locate }: Source): Finding[] {
  return findings.map((finding) => {
    const { cell, line } = finding;
    const inText = cell === undefined || line === undefined ? undefined : locate(cell - 1, line - 1);
    return inText ? { ...finding, cell: undefined, ...inText } : { ...finding, file };
  });
}

const textFileOf = ({ files, ipynb }: Source): string | undefined => files.find((file) => file !== ipynb);

async function executed(source: Source, mode: RunMode, settings: RunSettings, context: Context): Promise<Execution> {
  const { executeNotebook } = await import("../../execute/execute.ts");
  const name = shownPath(source.file, context.cwd);
  return executeNotebook(source.notebook, {
    file: source.ipynb ?? source.file,
    textFile: textFileOf(source),
    settings,
    overrides: { mode },
    purpose: "showing",
    expressions: (cell) => expressionsIn(cell.source),
    onProgress: (done, total) => context.progress.show(`Running ${name}: cell ${done + 1} of ${total}`),
  });
}
