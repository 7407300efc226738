// A file that looks broken just after it changed is probably still being written.
import { setTimeout as pause } from "node:timers/promises";
import type { Wait } from "../../decide/facts.ts";
import { AT_ONCE, whoIsAtWork } from "../../git/at-work.ts";
import { isYoungerThan, stampOf, statsOf } from "../../system/files.ts";
import type { Context } from "../context.ts";

/** A file that has not changed for this long is as its writer meant it. */
const STILL_MS = 1500;
const TRUNCATION_MS = 300;

/** Ends when the file or folder changes again, or has been still for long enough. Undefined if it has already. */
export function untilStill(file: string): Wait | undefined {
  const first = stampNow(file);
  const isOver = (): boolean => stampNow(file) !== first || !isYoungerThan(STILL_MS, file);
  return isYoungerThan(STILL_MS, file) ? { what: `${file} to be written`, isOver } : undefined;
}

function stampNow(file: string): string | undefined {
  const stats = statsOf(file);
  return stats && stampOf(stats);
}

/** On a busy disk, a file that is being saved in place is empty for a moment before it has its new time. */
export async function untilWritten(file: string): Promise<Wait | undefined> {
  if (statsOf(file)?.size === 0 && !isYoungerThan(STILL_MS, file)) await pause(TRUNCATION_MS);
  return untilStill(file);
}

/** The version in which an attempt first met each file. An error in a version that is gone is not worth a word. */
export class Sightings {
  readonly #stamps = new Map<string, string | undefined>();

  add(file: string, stamp: string | undefined): void {
    if (!this.#stamps.has(file)) this.#stamps.set(file, stamp);
  }

  hasChanged(file: string): boolean {
    return this.#stamps.has(file) && this.#stamps.get(file) !== stampNow(file);
  }
}

/** What may lie behind an error in this file. */
export async function waitBehind(file: string, sightings: Sightings, context: Context): Promise<Wait | undefined> {
  const writing = await untilWritten(file);
  return sightings.hasChanged(file) ? AT_ONCE : (writing ?? gitBehind(file, context));
}

async function gitBehind(file: string, context: Context): Promise<Wait | undefined> {
  try {
    const repository = await context.repositoryOf(file);
    return repository && (await whoIsAtWork(repository, context.env));
  } catch {
    // git itself is what failed, as the error says.
    return undefined;
  }
}
