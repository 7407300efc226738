import fs from "node:fs";
import path from "node:path";
import type { RunSettings } from "../config/run-settings.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Json } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { projectFolders } from "../system/find-program.ts";
import { cacheKey, forgetCached, readCache, writeCache } from "./cache.ts";
import { kernelWish } from "./choose-kernel.ts";
import { findKernel } from "./kernelspecs.ts";
import { laterRun, noteResults } from "./later-run.ts";
import { noRunFolder, noTempOnServer } from "./messages.ts";
import { layered, notebookSettings } from "./notebook-settings.ts";
import type { Connect } from "./protocol.ts";
import { serverAt } from "./server-api.ts";
import { runSteps } from "./session.ts";
import { type Expressions, holdsResults, isBlank, stepsLackingResults, stepsOf, withResults } from "./steps.ts";
import { Transcript } from "./transcript.ts";

export interface ExecuteOptions {
  /** The notebook's path. The kernel is looked for from its folder, and runs there. */
  readonly file: string;
  /** Its text twin, if that is another file: `:load:` starts from there, and `exclude` applies to it too. */
  readonly textFile?: string | undefined;
  /** From a config file. The notebook's `mystnb` metadata outranks them. */
  readonly settings?: RunSettings | undefined;
  /** From the command line. Only a cell's own settings outrank them. */
  readonly overrides?: RunSettings | undefined;
  /** Names a Markdown cell's `{eval}` expressions. Their values go to its `user_expressions` metadata. */
  readonly expressions?: Expressions | undefined;
  /** By default the caller saves the results in `file`. If they are only shown, it keeps those that it has. */
  readonly purpose?: "saving" | "showing";
  /** Called before each cell that is run. */
  readonly onProgress?: ((done: number, total: number) => void) | undefined;
}

/** `complete`: no output was missing or stale. `off` and `excluded`: the settings forbid running it. */
export type Method = "executed" | "cached" | "complete" | "off" | "excluded";

export interface Execution {
  /** With its new outputs. After a failure, the notebook that was given. */
  readonly notebook: Notebook;
  readonly method: Method;
  /** Empty, unless a cell failed, took too long or lost its kernel. */
  readonly findings: readonly Finding[];
  /** After a failure, the notebook with what the cells had put out by then, and with no other outputs. */
  readonly untilFailure?: Notebook;
}

/** A kernel that can be started, and what tells it from others for the cache. */
interface Target {
  readonly identity: Json;
  readonly connect: Connect;
}

const DEFAULT_STARTUP_TIMEOUT = 60;

/** Runs a notebook as its settings say, and writes no file of the user's. Throws a `Problem` if it cannot begin. */
export async function executeNotebook(notebook: Notebook, options: ExecuteOptions): Promise<Execution> {
  const file = path.resolve(options.file);
  try {
    return await execute(notebook, { ...options, file });
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    throw new Problem(error.message, { file, ...error.place, advice: error.advice });
  }
}

async function execute(notebook: Notebook, options: ExecuteOptions): Promise<Execution> {
  const { file, textFile = file, onProgress } = options;
  const settings = layered(options.settings ?? {}, notebookSettings(notebook.metadata), options.overrides ?? {});
  const { mode = "force", startup_timeout: startupTimeout = DEFAULT_STARTUP_TIMEOUT } = settings;
  const unchanged = (method: Method): Execution => ({ notebook, method, findings: [] });
  if (mode === "off") return unchanged("off");
  if (await isExcluded([file, textFile], options.settings, options.overrides)) return unchanged("excluded");

  const steps = stepsOf(notebook, textFile, settings, options.expressions);
  if (steps.every(isBlank)) return unchanged("complete");
  if (mode === "auto" && stepsLackingResults(steps, notebook).length === 0) return unchanged("complete");

  const { identity, connect } =
    settings.server === undefined
      ? onThisMachine(notebook, file, settings)
      : onServer(notebook, settings.server, settings, startupTimeout);
  const key = cacheKey(identity, steps);
  const cached = mode === "cache" ? readCache(key, steps) : undefined;
  const succeeded = (ran: Notebook, method: Method): Execution => {
    noteResults(file, options.purpose === "showing" ? notebook : ran);
    return { notebook: ran, method, findings: [] };
  };
  if (cached) {
    if (holdsResults(notebook, steps, cached)) return succeeded(notebook, "cached");
    const filled = withResults(notebook, steps, cached);
    const later = laterRun(file, notebook, steps, filled);
    if (later === "none") return succeeded(filled, "cached");
    if (later === "whole") return unchanged("complete");
  }

  const transcript = new Transcript();
  const outcome = await runSteps(steps, {
    connect: transcript.recording(connect),
    startupTimeout,
    onProgress(done, total) {
      transcript.startCell(steps[done]?.index ?? -1);
      onProgress?.(done, total);
    },
  });
  // Every run updates the cache, or a later hit would bring back older outputs, or hide that the code now fails.
  if ("failure" in outcome) {
    if (outcome.failure.kind !== "interrupted") forgetCached(key);
    const { cell = 0, line } = outcome.failure;
    // The lines of a loaded file are not the cell's.
    const isLoaded = notebook.cells[cell - 1]?.metadata.load !== undefined;
    const failure = { ...outcome.failure, file, line: isLoaded ? undefined : line };
    return { notebook, method: "executed", findings: [failure], untilFailure: transcript.appliedTo(notebook) };
  }
  writeCache(key, outcome.results);
  return succeeded(withResults(notebook, steps, outcome.results), "executed");
}

function onThisMachine(notebook: Notebook, file: string, settings: RunSettings): Target {
  const spec = findKernel(kernelWish(notebook, settings), path.dirname(file));
  const cwd = settings.in_temp ? undefined : path.resolve(path.dirname(file), settings.run_path ?? ".");
  if (cwd !== undefined && !fs.existsSync(cwd + path.sep)) throw noRunFolder(cwd);
  return {
    identity: { name: spec.name, argv: spec.argv, env: spec.env, cwd: cwd ?? null },
    async connect(listener) {
      const { startLocalKernel } = await import("./local-kernel.ts");
      return startLocalKernel({ spec, file, cwd }, listener);
    },
  };
}

function onServer(notebook: Notebook, address: string, settings: RunSettings, seconds: number): Target {
  if (settings.in_temp) throw noTempOnServer();
  const launch = { server: serverAt(address), wish: kernelWish(notebook, settings), path: settings.run_path, seconds };
  const { server, wish } = launch;
  return {
    identity: { server: server.url, name: wish.name ?? null, language: wish.language, path: launch.path ?? null },
    async connect(listener) {
      const { startServerKernel } = await import("./server-kernel.ts");
      return startServerKernel(launch, listener);
    },
  };
}

/** As in MyST-NB, a glob is matched against the end of the path. Folders above the project do not count. */
export async function isExcluded(files: readonly string[], ...layers: (RunSettings | undefined)[]): Promise<boolean> {
  const globs = layers.flatMap((settings) => settings?.exclude ?? []);
  const patterns = globs.filter(Boolean).map((glob) => glob.replace(/^\.\//, "").replace(/\/$/, ""));
  if (patterns.length === 0) return false;
  const { default: picomatch } = await import("picomatch");
  const anywhere = patterns.flatMap((glob) => [`**/${glob}`, `**/${glob}/**`]);
  const matches = picomatch(anywhere, { dot: true });
  return files.some((file) => {
    const root = projectFolders(path.dirname(file)).at(-1) ?? "";
    return matches(path.relative(root, file).replaceAll(path.sep, "/"));
  });
}
