// A missing twin is created, unless git shows that it was removed, renamed or left on another branch.
import { matchCells } from "../merge/match-cells.ts";
import type { Notebook } from "../notebook/model.ts";
import { type Deciding, type Facts, need, those } from "./facts.ts";
import { latestState } from "./record.ts";
import { type FileFacts, notebookOf, type Sides } from "./side.ts";

/** The missing twins that must not come back. */
export function* removedTwins(facts: Facts, sides: Sides): Deciding<FileFacts[]> {
  const { files, policy } = facts;
  if (policy.prefer !== undefined || policy.missingTwins === "create all") return [];
  const missing = files.filter(({ content, onDisk }) => !content && !onDisk);
  return yield* those(missing, (file) => isRemoved(file, facts, sides));
}

function* isRemoved({ role, inGit }: FileFacts, { record, isNamed }: Facts, sides: Sides): Deciding<boolean> {
  if (yield* need("isIgnored", role)) return false;
  // A tracked file needs its twins in every commit, and a checkout takes it along with them.
  const isLeftAlone = sides.every((side) => side.inGit.index === undefined);
  if (inGit.index !== undefined) return isLeftAlone && !isNamed;
  if (inGit.head !== undefined) return true;
  if (!isLeftAlone) return false;
  if ((record?.files[role]?.index ?? record?.files[role]?.head) !== undefined) return true;

  const blob = (yield* need("lastCommitted"))[role];
  const committed = blob === undefined ? undefined : (yield* need("snapshot", { [role]: blob })).get(role);
  // A new notebook may have the name of an old one.
  const versions = [sides[0].notebook, ...(record ? [latestState(record)] : [])];
  return !!committed && versions.some((version) => isMostlyIn(notebookOf(committed), version));
}

/** Whether `later` has more than half of the cells of `earlier`, edited or not, and is that notebook still. */
export function isMostlyIn(earlier: Notebook, later: Notebook): boolean {
  const lines = new Set(later.cells.flatMap(({ source }) => source.split("\n")));
  const matched = matchCells(later.cells, earlier.cells);
  const isKept = (source: string, i: number): boolean =>
    matched[i] !== undefined && source.split("\n").some((line) => line !== "" && lines.has(line));
  const filled = earlier.cells.filter(({ source }) => source !== "");
  return 2 * earlier.cells.filter(({ source }, i) => isKept(source, i)).length > filled.length;
}
