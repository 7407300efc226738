// Around a save that the editor writes itself.
import { setTimeout as pause } from "node:timers/promises";
import { writeFiles } from "../../../pipeline/apply/write-files.ts";
import type { Context } from "../../../pipeline/context.ts";
import { findPair, lockOf } from "../../../pipeline/pair/pair.ts";
import { takeTurn } from "../../../stores/turns.ts";
import { decodeText } from "../../../system/encoding.ts";
import { isYoungerThan, missingFile, readFile, statsOf } from "../../../system/files.ts";
import { inContext, type Surroundings } from "../sync.ts";
import type { Answer } from "./protocol.ts";

/** The editor may never say that its save has ended. */
const LONGEST_HOLD_MS = 20_000;
const WRITING_MS = 100;

/** By lock, what ends the turn. "Save All" holds several pairs, and may hold one for both of its files. */
const held = new Map<string, () => void>();
let limit: NodeJS.Timeout | undefined;

export async function hold(file: string, context: Context): Promise<Answer> {
  const pair = await findPair({ file, isNamed: false }, { unpaired: "never" }, context);
  const lock = pair && lockOf(pair, context);
  if (lock !== undefined && !held.has(lock)) held.set(lock, await takeTurn(lock, file));
  clearTimeout(limit);
  limit = setTimeout(release, LONGEST_HOLD_MS).unref();
  return {};
}

export function release(): void {
  for (const endTurn of held.values()) endTurn();
  held.clear();
}

/** Returns what the file held, which `nbpair undo` keeps too. */
export function putBack(file: string, bytes: Uint8Array | undefined, around: Surroundings): Promise<string> {
  return untilUndisturbed(file, async () => {
    const written = readFile(file, "likely");
    if (!written) throw missingFile(file);
    const { text } = decodeText(written.bytes);
    // Another program is writing the file in place.
    if (text === "" && isYoungerThan(WRITING_MS, file)) await pause(WRITING_MS);
    await inContext(around, (context) => writeFiles([{ file, bytes, replaces: written }], context));
    return text;
  });
}

/** Starts the work again if it fails while another program, which takes no turns, writes the file. */
export async function untilUndisturbed<Result>(file: string, work: () => Promise<Result>): Promise<Result> {
  const deadline = performance.now() + LONGEST_HOLD_MS;
  for (;;) {
    const before = statsOf(file)?.ctimeMs;
    try {
      return await work();
    } catch (error) {
      if (statsOf(file)?.ctimeMs === before || performance.now() > deadline) throw error;
    }
  }
}
