// Moves a pair, or a folder with the twins of its pairs. `nbpair mv` and a rename in an editor both come through here.
import path from "node:path";
import type { Move as Occasion } from "../../decide/move.ts";
import { printFormatSpec } from "../../formats/spec.ts";
import type { Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import { isWithin } from "../../pairing/notebook-name.ts";
import type { PairMove, Relocation } from "../../stores/relocation.ts";
import { realPath, statsOf } from "../../system/files.ts";
import { isTaken, type Move, nameTaken, pathAfter } from "../../system/move-file.ts";
import type { Context } from "../context.ts";
import { decideOn } from "../decide.ts";
import { gather } from "../gather/gather.ts";
import type { Lookup } from "../pair/lookup.ts";
import { findPair, type Pair } from "../pair/pair.ts";
import { ifReadable } from "../pair/reading.ts";
import { movedFrom } from "../report/writes.ts";
import { selectFiles } from "../select.ts";
import { type Destination, destinationOf } from "./destination.ts";
import { relocate } from "./relocate.ts";
import { stagingOf } from "./staging.ts";

export interface MoveReport extends Report {
  readonly moves: readonly Move[];
}

type Options = Pick<Lookup, "formats">;

/**
 * Gives `from` the path `to`, both absolute, and each twin the path that the pairing has for it there. Undefined for a
 * file that is unpaired. A `Problem` is thrown with nothing moved.
 */
export async function move(named: Move, context: Context, options: Options = {}): Promise<MoveReport | undefined> {
  const plan = await planMove(named, context, options);
  if (!plan) return undefined;
  const { relocation, fileMoves, folders } = plan;
  const staging = await stagingOf(fileMoves, folders, context);
  await relocate(relocation, context);

  const told = [...folders, ...fileMoves.filter(({ to }) => !folders.some((folder) => isWithin(to, folder.to)))];
  const findings = [...told.map((each) => movedFrom(each, context.cwd)), ...plan.findings, ...staging.findings];
  return { ...staging, moves: told, findings };
}

export interface MovePlan extends Report {
  readonly relocation: Relocation;
  /** Each file of each pair, also where it goes along in its folder. */
  readonly fileMoves: readonly Move[];
  /** The named move, if it is a folder's. */
  readonly folders: readonly Move[];
}

export async function planMove(named: Move, context: Context, options: Options = {}): Promise<MovePlan | undefined> {
  const isFolder = statsOf(named.from)?.isDirectory() ?? false;
  if (isFolder && isTaken(named)) throw nameTaken(named.to);
  if (isFolder && isWithin(named.to, named.from)) {
    throw new Problem("cannot be moved into itself", { file: named.from, advice: "Choose another place." });
  }
  const found = isFolder ? await pairsIn(named, options, context) : await pairOf(named, options, context);
  if (!isFolder && found.length === 0) return undefined;

  const pairs: PairMove[] = [];
  const fileMoves: Move[] = [];
  for (const { pair, destination } of found) {
    const { moves = [], stop } = await decideOn(await gather(pair, {}, context), occasionOf(destination), {}, context);
    if (stop?.kind === "taken") throw nameTaken(stop.path);
    fileMoves.push(...moves.filter(({ file }) => file.onDisk).map(({ file, to }) => ({ from: file.path, to })));
    pairs.push({
      from: pair.files.map(({ real }) => real),
      to: moves.map(({ to }) => realPath(to)),
      roles: Object.fromEntries(moves.map(({ file, role }) => [file.role, role])),
    });
  }

  // A folder takes along all that is in it. Only the files that belong elsewhere are moved by themselves.
  const first = isFolder ? [named] : [];
  const rest = fileMoves
    .map(({ from, to }) => ({ from: pathAfter(first, from), to }))
    .filter(({ from, to }) => from !== to);
  const relocation: Relocation = { moves: [...first, ...rest], pairs };
  return { relocation, fileMoves, folders: first, findings: found.flatMap(({ destination }) => destination.findings) };
}

interface Found {
  readonly pair: Pair;
  readonly destination: Destination;
}

async function pairOf({ from, to }: Move, { formats }: Options, context: Context): Promise<Found[]> {
  const pair = await findPair({ file: from, isNamed: true }, { formats, unpaired: "never" }, context);
  return pair && pair.files.length > 1 ? [{ pair, destination: await destinationOf(pair, to, formats, context) }] : [];
}

/** A file whose pairing cannot be read goes along like any other. */
async function pairsIn(folder: Move, { formats }: Options, context: Context): Promise<Found[]> {
  const found: Found[] = [];
  const seen = new Set<string>();
  for (const { file } of (await selectFiles([folder.from], context)).files) {
    const lookup = { formats, unpaired: "never" } as const;
    const pair = seen.has(file)
      ? undefined
      : await ifReadable(() => findPair({ file, isNamed: false }, lookup, context));
    if (!pair || pair.files.length === 1) continue;
    for (const each of pair.files) seen.add(each.path);

    const config = await context.configs.for(path.dirname(file));
    const isInside = (each: string): boolean => isWithin(each, folder.from);
    const takesConfigAlong = config.files.some(isInside) && pair.files.every((each) => isInside(each.path));
    const destination = takesConfigAlong
      ? {
          places: pair.files.map((each) => ({ file: each, to: pathAfter([folder], each.path), spec: each.spec })),
          findings: [],
        }
      : await destinationOf(pair, pathAfter([folder], file), formats, context);
    found.push({ pair, destination });
  }
  return found;
}

function occasionOf({ places }: Destination): Occasion {
  const entries = places.map(({ file, to, spec }) => {
    const role = printFormatSpec({ ...spec, name: undefined });
    return [file.role, { path: to, role, isTaken: to !== file.path && isTaken({ from: file.path, to }) }] as const;
  });
  return { kind: "move", places: Object.fromEntries(entries) };
}
