// The commands as functions. None prints, exits or throws on a user's file: the result says what happened.
import type { RunSettings } from "../config/run-settings.ts";
import { parseFormatSpec, parseFormatSpecs } from "../formats/spec.ts";
import type { JsonObject } from "../notebook/json.ts";
import type { Settings } from "../config/settings.ts";
import { findingOfFailure } from "../system/failure.ts";
import { exitStatus, type Finding, type Outcome } from "../notebook/finding.ts";
import { Context, type ContextOptions } from "../pipeline/context.ts";
import { check as checkCommand } from "./check/check.ts";
import { convert as convertCommand } from "./convert/convert.ts";
import { hook as hookCommand } from "./hook/hook.ts";
import { pair as pairCommand, unpair as unpairCommand } from "./pair/pair.ts";
import { status as statusCommand, type PairStatus } from "./status/status.ts";
import { sync as syncCommand } from "./sync/sync.ts";
import { undo as undoCommand } from "./undo/undo.ts";
import type { Watching } from "./watch/watch.ts";
import type { RunOptions } from "../pipeline/options.ts";

export interface Where {
  /** Where relative paths start. By default the process's current folder. */
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
}

export interface SyncOptions extends Where {
  /** Such as `ipynb,py:percent`, in place of the pairing in the metadata or the config. */
  readonly formats?: string;
  /** `text`, `ipynb` or a twin's extension: whose version stands in a conflict. */
  readonly prefer?: string;
  /** The keys of nbpair.toml, laid over the config's. */
  readonly settings?: Settings;
  /** Laid over each notebook's metadata; a null removes its key. */
  readonly metadata?: JsonObject;
}

export interface ConvertOptions extends Omit<SyncOptions, "formats" | "prefer"> {
  readonly to?: string;
  readonly from?: string;
  /** A file; or `-`, to get the bytes as the result's `output`. */
  readonly output?: string;
  /** Keep the outputs of the .ipynb that is replaced. */
  readonly update?: boolean;
}

export interface WatchOptions extends Omit<SyncOptions, "prefer" | "metadata"> {
  /** Whether a format's program, such as pandoc, may come from the repository. By default it may not. */
  readonly trust?: boolean;
  /** Hears of each write, and once of each stop. */
  readonly onFindings?: (findings: readonly Finding[]) => void;
}

/** Paths in it are absolute. */
export interface Result {
  /** The command's exit status. */
  readonly status: 0 | 1 | 2;
  readonly findings: readonly Finding[];
  readonly toAdd: readonly string[];
  readonly toRemove: readonly string[];
  readonly output?: string | Uint8Array | undefined;
}

export function sync(paths: readonly string[] = [], options: SyncOptions = {}): Promise<Result> {
  return perform(options, (context) => syncCommand(paths, parsed(options), context));
}

/**
 * Syncs once, and then on every save until `close` is called. All that there is to say goes to `onFindings`, but for a
 * path that cannot be watched: then nothing is, and the result says why.
 */
export async function watch(paths: readonly string[] = [], options: WatchOptions = {}): Promise<Result & Watching> {
  let watching: Watching = { close: () => Promise.resolve() };
  const result = await perform({ ...options, trust: options.trust ?? false }, async (context) => {
    const { startWatching } = await import("./watch/watch.ts");
    watching = await startWatching(paths, parsed(options), context, options.onFindings ?? (() => {}));
    return { findings: [] };
  });
  return { ...result, close: () => watching.close() };
}

export function hook(
  files: readonly string[] = [],
  options: SyncOptions & { readonly all?: boolean } = {},
): Promise<Result> {
  return perform(options, (context) => hookCommand(files, { ...parsed(options), all: options.all }, context));
}

export function check(
  paths: readonly string[] = [],
  options: SyncOptions & { readonly stale?: boolean } = {},
): Promise<Result> {
  const { stale, settings } = options;
  const guarded = stale ? { ...options, settings: { ...settings, guards: { ...settings?.guards, stale } } } : options;
  return perform(options, (context) => checkCommand(paths, parsed(guarded), context));
}

/** Without `trust`, a format's program, such as pandoc, is never taken from the repository. */
export async function status(
  paths: readonly string[] = [],
  options: SyncOptions & { readonly trust?: boolean } = {},
): Promise<Result & { readonly pairs: readonly PairStatus[] }> {
  return {
    pairs: [],
    ...(await perform({ ...options, trust: options.trust ?? false }, (context) =>
      statusCommand(paths, parsed(options), context),
    )),
  };
}

export function pair(files: readonly string[], options: SyncOptions & { readonly formats: string }): Promise<Result> {
  return perform(options, (context) => pairCommand(files, parseFormatSpecs(options.formats), parsed(options), context));
}

export function unpair(files: readonly string[], options: Where = {}): Promise<Result> {
  return perform(options, (context) => unpairCommand(files, context));
}

export function convert(paths: readonly string[], options: ConvertOptions): Promise<Result> {
  return perform(options, (context) => {
    const [from, to] = [options.from, options.to].map((spec) =>
      spec === undefined ? undefined : parseFormatSpec(spec),
    );
    const { output, update, settings, metadata } = options;
    return convertCommand(paths, { from, to, output, update, settings, metadata }, context);
  });
}

export function undo(path?: string, options: Where & { readonly run?: string } = {}): Promise<Result> {
  return perform(options, (context) => undoCommand(path, options, context));
}

/** Executes notebooks. `settings` has the keys of the config's `run` table. */
export function run(
  paths: readonly string[],
  options: Where & { readonly settings?: RunSettings } = {},
): Promise<Result> {
  return perform(options, async (context) => {
    const { runNotebooks } = await import("./run/run.ts");
    return runNotebooks(paths, context, options.settings);
  });
}

function parsed({ formats, prefer, settings, metadata }: SyncOptions): RunOptions {
  return { formats: formats === undefined ? undefined : parseFormatSpecs(formats), prefer, settings, metadata };
}

async function perform(where: ContextOptions, operation: (context: Context) => Promise<Outcome>): Promise<Result> {
  const context = new Context(where);
  const outcome = await Promise.resolve(context)
    .then(operation)
    .catch((error: unknown): Outcome => ({
      findings: [findingOfFailure(error)],
    }));
  await context.close();
  return { ...outcome, toAdd: outcome.toAdd ?? [], toRemove: outcome.toRemove ?? [], status: exitStatus(outcome) };
}
