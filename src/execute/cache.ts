// The results of runs, by all that decided them. It is only a cache: whatever goes wrong here costs one more run.
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { INLINE_LAYOUT, printJson } from "../notebook/json-printer.ts";
import {
  field,
  isArray,
  type Json,
  jsonKey,
  type JsonObject,
  objectField,
  stringField,
  without,
} from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { rename } from "../system/atomic.ts";
import { userFolder } from "../system/user-folder.ts";
import { comparableCode } from "./cell-code.ts";
import { listField, objectIn } from "./protocol.ts";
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
  return digest([place, asked]);
}

export const digest = (value: Json): string => createHash("sha256").update(jsonKey(value)).digest("hex");

export function readCache(key: string, steps: readonly Step[]): Results | undefined {
  const entry = readEntry(key);
  const results = listField(entry, "steps").flatMap((step) => {
    const values = field(step, "values");
    const count = field(step, "count");
    const whole = isArray(values) && (count === null || typeof count === "number");
    return whole ? { values, count, failed: field(step, "failed") === true } : [];
  });
  if (results.length !== steps.length) return undefined;
  // An error that was allowed then must not pass now.
  if (steps.some((step, i) => step.kind === "code" && !step.mayFail && results[i]?.failed)) return undefined;
  return { steps: results, metadata: objectField(entry, "metadata") };
}

/** Notes that the notebook in `file` has no inputs but those of `textFile`. */
export function noteOrigin(file: string, notebook: Notebook, textFile: string): void {
  writeCache(digest(file), { textFile, inputs: inputsDigest(notebook) });
}

/** The text that was noted for `file`, unless the notebook was edited since. */
export function originOf(file: string, notebook: Notebook): string | undefined {
  const entry = readEntry(digest(file));
  const textFile = stringField(entry, "textFile");
  return textFile !== undefined && entry.inputs === inputsDigest(notebook) ? textFile : undefined;
}

const inputsDigest = ({ cells }: Notebook): string =>
  digest(cells.map(({ type, source, metadata }) => [type, source, without(metadata, "execution")]));

export function readEntry(key: string): JsonObject {
  const file = path.join(cacheFolder(), `${key}.json`);
  const entry = objectIn(attempt(() => fs.readFileSync(file)) ?? new Uint8Array());
  attempt(() => fs.utimesSync(file, new Date(), new Date()));
  return entry.version === VERSION ? entry : {};
}

export function writeCache(key: string, entry: JsonObject, limits: CacheLimits = LIMITS): void {
  const folder = cacheFolder();
  const draft = path.join(folder, `${randomUUID()}.tmp`);
  forgetCached(key);
  attempt(() => {
    const text = printJson({ version: VERSION, ...entry }, INLINE_LAYOUT);
    if (Buffer.byteLength(text) > limits.bytes) return;
    fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
    fs.writeFileSync(draft, text, { mode: 0o600 });
    rename(draft, path.join(folder, `${key}.json`));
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

const cacheFolder = (): string => path.join(userFolder("cache", process.env), "run");

function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
