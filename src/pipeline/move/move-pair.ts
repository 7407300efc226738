// Moves every file of a pair, and its record. `nbpair mv` and a rename in Jupyter both come through here.
import path from "node:path";
import type { Finding, Report } from "../../notebook/finding.ts";
import { realPath } from "../../system/files.ts";
import { isRespelling, type Move, moveFiles, requireFree } from "../../system/move-file.ts";
import { fileWord, inSequence } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { Context } from "../context.ts";
import type { Lookup } from "../pair/lookup.ts";
import { findPair, lockOf, type Pair, textKeepsOutputs } from "../pair/pair.ts";
import { storeOf, turnsOf } from "../stores.ts";
import { destinationOf, type FileMove } from "./destination.ts";

export interface MoveReport extends Report {
  readonly moves: readonly Move[];
}

/**
 * Gives `from` the path `to`, both absolute, and each twin the path that the pairing has for it there. Undefined if
 * the file is unpaired. A `Problem` is thrown with nothing moved.
 */
export async function movePair(
  { from, to }: Move,
  context: Context,
  { formats }: Pick<Lookup, "formats"> = {},
): Promise<MoveReport | undefined> {
  const pair = await findPair({ file: from, isNamed: true }, { formats, unpaired: "never" }, context);
  if (!pair || pair.files.length === 1) return undefined;
  const { places, findings } = await destinationOf(pair, to, formats, context);
  // A file that has a missing twin's new name would be taken for that twin.
  for (const place of places) requireFree(place);
  const moves = places.filter(({ file }) => file.state).map(({ from, to }) => ({ from, to }));

  const endTurn = await turnsOf(context).take(lockOf(pair, context), from);
  try {
    moveFiles(moves);
    await moveRecord(pair, places, context);
  } finally {
    endTurn();
  }
  const said = moves.map((move) => moved(move, context.cwd));
  const unseen = await unseenByGit(moves, pair);
  const toAdd = await pathsToAdd(
    moves.filter((move) => !unseen.includes(move)),
    context,
  );
  return { moves, findings: [...said, ...findings, ...renameInGit(unseen, context.cwd)], toAdd };
}

async function moveRecord(pair: Pair, places: readonly FileMove[], context: Context): Promise<void> {
  const { records } = storeOf(pair.repository, context);
  const record = records.read(pair.files[0].real);
  const [file, ...twins] = places.map(({ to }) => realPath(to));
  if (!record || file === undefined) return;
  records.remove(pair.files[0].real);
  const target = storeOf(await context.repositoryOf(file), context).records;
  target.write({ file, twins, record }, textKeepsOutputs(pair) ? "outputs too" : "inputs");
}

/** `git add` stages a removal too, and refuses a path that it ignores, has never known, or finds in another repository. */
async function pathsToAdd(moves: readonly Move[], context: Context): Promise<string[]> {
  const repository = await context.repository();
  const paths: string[] = [];
  for (const { from, to } of moves) {
    for (const file of [from, to].map((each) => context.inRealFolder(each))) {
      if (!repository || (await context.repositoryAround(path.dirname(file))) !== repository) continue;
      const name = await repository.nameOf(file);
      const isNew = file === context.inRealFolder(to) && !(await repository.ignores(name));
      if (isNew || (await repository.index()).has(name)) paths.push(file);
    }
  }
  return paths;
}

/** Where the old spelling still opens the file, `git add` keeps that. */
async function unseenByGit(moves: readonly Move[], { repository }: Pair): Promise<Move[]> {
  const respelled = moves.filter(isRespelling);
  if (!repository || respelled.length === 0) return [];
  const index = await repository.index();
  return respelled.filter(({ from }) => index.has(repository.relative(from)));
}

function renameInGit(moves: readonly Move[], cwd: string): Finding[] {
  if (moves.length === 0) return [];
  const word = (file: string): string => fileWord(shownPath(file, cwd));
  const advice = `To stage it: ${inSequence(moves.map(({ from, to }) => `git mv ${word(from)} ${word(to)}`))}`;
  return [{ kind: "next", severity: "info", message: "git does not see a change of spelling alone", advice }];
}

function moved({ from, to }: Move, cwd: string): Finding {
  return { kind: "moved", severity: "info", file: to, message: `moved from ${shownPath(from, cwd)}` };
}
