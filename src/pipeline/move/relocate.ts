// Moves files together with all that is stored about them, so that a kill at any moment leaves a move that can be finished.
import path from "node:path";
import { withRoles } from "../../decide/move.ts";
import type { PairMove, Relocation } from "../../stores/relocation.ts";
import type { Store } from "../../stores/store.ts";
import { takeTurn } from "../../stores/turns.ts";
import { explained } from "../../system/failure.ts";
import { isDue, type Move, moveFiles, removeIfEmpty } from "../../system/move-file.ts";
import type { Context } from "../context.ts";
import { storeOf } from "../stores.ts";

/** `nbpair undo` takes it back. */
export async function relocate(relocation: Relocation, context: Context): Promise<void> {
  const { moves, pairs } = relocation;
  const first = pairs[0]?.from[0] ?? moves[0]?.from ?? context.cwd;
  const store = await storeAt(first, context);
  const turns: (() => void)[] = [];
  try {
    for (const { from } of pairs) {
      const [file = ""] = from;
      turns.push(await takeTurn((await storeAt(file, context)).records.lockOf(file), file));
    }
    try {
      store.moving.begin(relocation);
    } catch (error) {
      throw explained(error, "moved", first);
    }
    try {
      moveFiles(moves);
      await conclude(relocation, store, context);
    } finally {
      store.moving.end();
    }
  } finally {
    for (const endTurn of turns) endTurn();
  }
}

/** Finishes the moves of runs that were killed. Returns those that it has made. */
export async function finishMoves(store: Store, context: Context): Promise<Move[]> {
  const made: Move[] = [];
  for (const { relocation, forget } of store.moving.abandoned()) {
    for (const move of relocation.moves) {
      if (!isDue(move)) continue;
      moveFiles([move]);
      made.push(move);
    }
    await conclude(relocation, store, context);
    forget();
  }
  return made;
}

/** For files that an editor has moved. */
export async function noteMoved(relocation: Relocation, context: Context): Promise<void> {
  await conclude(relocation, await storeAt(relocation.pairs[0]?.from[0] ?? context.cwd, context), context);
}

async function conclude(relocation: Relocation, store: Store, context: Context): Promise<void> {
  for (const pair of relocation.pairs) await moveStored(pair, context);
  store.undo.noteMove(relocation);
  // The folder of twins that followed a folder of notebooks.
  const [named, ...others] = relocation.moves;
  const isFolder = !!named && !relocation.pairs.some(({ from }) => from.includes(context.inRealFolder(named.from)));
  if (isFolder) for (const { from } of others) removeIfEmpty(path.dirname(from), context.cwd);
}

async function moveStored(
  { from: [old = ""], to: [file = "", ...twins], roles }: PairMove,
  context: Context,
): Promise<void> {
  const [source, target] = [await storeAt(old, context), await storeAt(file, context)];
  source.results.move(old, target.results, file);
  const record = source.records.read(old);
  if (!record) return;
  source.records.remove(old);
  target.records.write({ file, twins, record: withRoles(record, roles) }, "outputs too");
}

async function storeAt(file: string, context: Context): Promise<Store> {
  return storeOf(await context.repositoryAround(path.dirname(file)), context);
}
