import path from "node:path";
import type { RunSettings } from "../../config/run-settings.ts";
import { originOf } from "../../execute/cache.ts";
import { codeIn } from "../../execute/cell-code.ts";
import { executeNotebook, isExcluded, type Method } from "../../execute/execute.ts";
import { cellRaised, editedDuringRun, nestedCellNotRun } from "../../execute/messages.ts";
import { unhonouredSettings } from "../../execute/notebook-settings.ts";
import { placeFailure } from "../../execute/place-failure.ts";
import { transferResults } from "../../execute/transfer-results.ts";
import { exitStatus, type Finding, type Report } from "../../notebook/finding.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Context } from "../../pipeline/context.ts";
import { eachPair } from "../../pipeline/each-pair.ts";
import { findPair, type Pair } from "../../pipeline/pair/pair.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { missingFile } from "../../system/files.ts";
import { shownPath } from "../../system/shown-path.ts";
import { openForRun, type Runnable } from "./open.ts";
import { RunProgress } from "./progress.ts";
import { type Raised, raisedIn } from "./raised.ts";

export interface NotebookRun {
  readonly file: string;
  /** `none` if it could not be started. */
  readonly method: Method | "none";
  readonly seconds: number;
  readonly result: "ok" | "skipped" | "failed";
  /** The errors that were allowed. */
  readonly raised: readonly Raised[];
}

/** Hears of each notebook's outputs once its run has ended. After a failure, those are the outputs until then. */
export type OnOutputs = (file: string, ran: Pick<Runnable, "notebook" | "locate">) => void;

export interface RunReport extends Report {
  readonly runs: readonly NotebookRun[];
}

interface Attempt extends Report {
  readonly method: NotebookRun["method"];
  readonly raised?: readonly Raised[];
}

const LOOKUP = { unpaired: "always", trustsNames: true } as const;

/** Executes notebooks and saves their outputs. `overrides` outrank the config, and their paths start from `cwd`. */
export async function runNotebooks(
  paths: readonly string[],
  context: Context,
  overrides: RunSettings = {},
  onOutputs?: OnOutputs,
): Promise<RunReport> {
  const selection = await selectFiles(paths, context);
  const selected = new Map(selection.files.map(({ file, isNamed }) => [file, isNamed]));
  const batch = new Batch(context, overrides, onOutputs);
  const runs: Promise<NotebookRun>[] = [];
  let jobs = overrides.jobs;
  const { findings } = await eachPair(
    selection,
    {
      ...LOOKUP,
      atOnce: ({ settings }) => (jobs ??= settings.run?.jobs ?? 1),
      async pair(pair) {
        // A notebook that only holds the outputs of a text is run through that text.
        const isCovered = !selected.get(pair.file) && selected.has(textBehind(pair) ?? "");
        if (isCovered || batch.isInterrupted) return { findings: [] };
        const start = Date.now();
        const attempt = batch.run(pair);
        runs.push(attempt.then((done) => rowOf(pair.file, done, (Date.now() - start) / 1000)));
        return attempt;
      },
    },
    context,
  );
  return { runs: await Promise.all(runs), findings };
}

/** The text whose outputs an unpaired .ipynb holds, if its inputs are still as `run` wrote them. */
function textBehind({ files: [{ path: file, reading }, ...twins] }: Pair): string | undefined {
  return twins.length === 0 && reading?.isIpynb ? originOf(file, reading.notebook) : undefined;
}

/** Warnings of what a notebook asks for and a run does not do. */
async function passedOver({ notebook, locate }: Runnable, file: string): Promise<Finding[]> {
  const findings = unhonouredSettings(notebook, file);
  for (const [i, { type, source }] of notebook.cells.entries()) {
    if (type !== "markdown" || !source.includes("{code-cell}")) continue;
    const { nestedCodeCells } = await import("../../render/markdown/outline.ts");
    for (const line of nestedCodeCells(source)) {
      const inText = locate?.(i, line);
      findings.push({ ...nestedCellNotRun(file, i + 1), ...(inText && { ...inText, cell: undefined }) });
    }
  }
  return findings;
}

const hasOutputs = (method: Attempt["method"]): boolean => method === "executed" || method === "cached";

function rowOf(file: string, attempt: Attempt, seconds: number): NotebookRun {
  const { method, raised = [] } = attempt;
  const success = hasOutputs(method) ? "ok" : "skipped";
  return { file, method, seconds, result: exitStatus(attempt) > 0 ? "failed" : success, raised };
}

class Batch {
  isInterrupted = false;
  readonly #context: Context;
  readonly #overrides: RunSettings;
  readonly #onOutputs: OnOutputs | undefined;
  readonly #progress: RunProgress;
  #hasExecuted = false;

  constructor(context: Context, overrides: RunSettings, onOutputs: OnOutputs | undefined) {
    this.#context = context;
    this.#overrides = overrides;
    this.#onOutputs = onOutputs;
    this.#progress = new RunProgress(context.progress);
  }

  async run(pair: Pair): Promise<Attempt> {
    const paths = pair.files.map((file) => file.path);
    let method: Attempt["method"] = "none";
    let warnings: Finding[] = [];
    let raised: Raised[] = [];
    const attempt = (findings: readonly Finding[] = []): Attempt => ({
      method,
      raised,
      findings: [...warnings, ...findings],
    });
    try {
      if (await isExcluded(paths, pair.settings.run, this.#overrides)) return { method: "excluded", findings: [] };
      const opened = await this.#withCurrent(pair, (found) => found);
      if ("findings" in opened) return attempt(opened.findings);

      const textFile = paths.find((file) => !isIpynb(file));
      const execution = await this.#progress.during(shownPath(pair.file, this.#context.cwd), (onProgress) =>
        executeNotebook(opened.notebook, {
          file: pair.files[0].path,
          textFile,
          settings: pair.settings.run,
          overrides: this.#overridesFor(pair),
          onProgress,
        }),
      );
      method = execution.method;
      if (method !== "off") warnings = await passedOver(opened, pair.file);
      this.#hasExecuted ||= method === "executed";
      this.isInterrupted ||= execution.findings.some(({ kind }) => kind === "interrupted");
      const place = (failure: Finding): Finding =>
        placeFailure({ ...failure, file: pair.file }, opened.notebook, opened.locate);
      this.#onOutputs?.(pair.file, { notebook: execution.untilFailure ?? execution.notebook, locate: opened.locate });
      if (execution.findings.length > 0) return attempt(execution.findings.map(place));
      if (hasOutputs(method)) raised = raisedIn(execution.notebook);
      for (const { cell, name, message } of raised) {
        warnings.push({ ...place(cellRaised(cell, [name, message])), detail: undefined });
      }
      const isUnchanged = method === "cached" && opened.isSaved && execution.notebook === opened.notebook;
      if (isUnchanged || !hasOutputs(method)) return attempt();

      const save = async (now: Runnable | Report): Promise<readonly Finding[]> => {
        if ("findings" in now) return now.findings;
        const notebook = transferResults(opened.notebook, execution.notebook, now.notebook);
        const isEdited = !jsonEqual(codeIn(opened.notebook), codeIn(now.notebook));
        return [...(await now.save(notebook)), ...(isEdited ? [editedDuringRun(pair.file)] : [])];
      };
      return attempt(await this.#withCurrent(pair, save, opened));
    } catch (error) {
      return attempt([findingOfFailure(error, pair.file)]);
    }
  }

  /** A kernel can run for hours, so once one has, what was known of files and of git is looked up again. */
  async #withCurrent<T>(pair: Pair, use: (opened: Runnable | Report) => T | Promise<T>, known?: Runnable): Promise<T> {
    if (!this.#hasExecuted) return use(known ?? (await openForRun(pair, this.#context)));
    return this.#context.afresh(async (context) => {
      const found = await findPair({ file: pair.file, isNamed: true }, LOOKUP, context);
      if (!found) throw missingFile(pair.file);
      return use(await openForRun(found, context));
    });
  }

  #overridesFor({ settings }: Pair): RunSettings {
    const { run_path, server = settings.run?.server } = this.#overrides;
    if (run_path === undefined || server !== undefined) return this.#overrides;
    return { ...this.#overrides, run_path: path.resolve(this.#context.cwd, run_path) };
  }
}
