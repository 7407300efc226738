// The results of runs, by all that decided them. It is only a cache: whatever goes wrong here costs one more run.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { field, isArray, type Json, jsonKey, objectField } from "../notebook/json.ts";
import { INLINE_LAYOUT, printJson } from "../notebook/json-printer.ts";
import { listField, objectIn } from "./message.ts";
import { comparableCode } from "./stale.ts";
import type { Results, Step } from "./steps.ts";

const VERSION = 1;

export interface CacheLimits {
  readonly bytes: number;
  /** Since an entry was last used. */
  readonly days: number;
}
const LIMITS: CacheLimits = { bytes: 500e6, days: 30 };

/** `place` is the kernel, and where it runs. */
export function cacheKey(place: Json, steps: readonly Step[]): string {
  const asked = steps.map((step) => (step.kind === "code" ? comparableCode(step.code) : step.expressions));
  return createHash("sha256")
    .update(jsonKey([place, asked]))
    .digest("hex");
}

export function readCache(key: string, steps: readonly Step[]): Results | undefined {
  const file = path.join(cacheFolder(), `${key}.json`);
  const entry = objectIn(attempt(() => fs.readFileSync(file)) ?? new Uint8Array());
  const results = listField(entry, "steps").flatMap((step) => {
    const [values, count] = [field(step, "values"), field(step, "count")];
    const whole = isArray(values) && (count === null || typeof count === "number");
    return whole ? { values, count, failed: field(step, "failed") === true } : [];
  });
  if (entry.version !== VERSION || results.length !== steps.length) return undefined;
  // An error that was allowed then must not pass now.
  if (steps.some((step, i) => step.kind === "code" && !step.mayFail && results[i]?.failed)) return undefined;
  attempt(() => fs.utimesSync(file, new Date(), new Date()));
  return { steps: results, metadata: objectField(entry, "metadata") };
}

export function writeCache(key: string, results: Results, limits: CacheLimits = LIMITS): void {
  const folder = cacheFolder();
  const draft = path.join(folder, `${randomUUID()}.tmp`);
  forgetCached(key);
  attempt(() => {
    const text = printJson({ version: VERSION, ...results }, INLINE_LAYOUT);
    if (Buffer.byteLength(text) > limits.bytes) return;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, text, { mode: 0o600 });
    fs.renameSync(draft, path.join(folder, `${key}.json`));
  });
  attempt(() => fs.rmSync(draft, { force: true }));
  attempt(() => prune(folder, limits));
}

export function forgetCached(key: string): void {
  attempt(() => fs.rmSync(path.join(cacheFolder(), `${key}.json`), { force: true }));
}

/** Keeps the entries that were used last. */
function prune(folder: string, { bytes, days }: CacheLimits): void {
  const entries = fs.readdirSync(folder).flatMap((name) => {
    const file = path.join(folder, name);
    const stat = fs.statSync(file, { throwIfNoEntry: false });
    return stat ? { file, size: stat.size, used: stat.mtimeMs } : [];
  });
  let total = 0;
  for (const { file, size, used } of entries.sort((a, b) => b.used - a.used)) {
    total += size;
    if (total > bytes || Date.now() - used > days * 86_400_000) fs.rmSync(file, { force: true });
  }
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const usual = path.join(os.homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(XDG_CACHE_HOME || (process.platform === "win32" && LOCALAPPDATA) || usual, "nbpair", "run");
}

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
