// git finds a rename by a file's bytes, which in a notebook are mostly outputs. This finds it by the cells' sources.
import { isIpynb } from "../../formats/catalogue.ts";
import type { Change } from "../../git/changes.ts";
import { ifReadable, Reading } from "../../pipeline/pair/reading.ts";
import { bytesOf, type Range } from "./comparison.ts";

/** The share of lines in common, as for git. */
const LEAST_LIKENESS = 0.5;

/** A deleted notebook and an added one that are alike become one renamed notebook, the most alike first. */
export async function withRenamesFound(changes: readonly Change[], range: Range): Promise<readonly Change[]> {
  const having = (status: string): Change[] => changes.filter((each) => each.status === status && isIpynb(each.path));
  const deleted = having("D");
  const added = having("A");
  if (deleted.length === 0 || added.length === 0) return changes;

  const lines = new Map<Change, ReadonlySet<string>>();
  for (const change of [...deleted, ...added]) lines.set(change, await sourceLines(change, range));
  const pairs = deleted
    .flatMap((old) => added.map((now) => ({ old, now, likeness: likenessOf(lines.get(old), lines.get(now)) })))
    .filter(({ likeness }) => likeness >= LEAST_LIKENESS)
    .sort((a, b) => b.likeness - a.likeness);
  const formerOf = new Map<Change, Change>();
  const renamed = new Set<Change>();
  for (const { old, now } of pairs) {
    if (renamed.has(old) || formerOf.has(now)) continue;
    formerOf.set(now, old);
    renamed.add(old);
  }
  return changes.flatMap((change) => {
    if (renamed.has(change)) return [];
    const old = formerOf.get(change);
    return old ? { ...change, status: "R", formerPath: old.path, formerId: old.formerId } : change;
  });
}

/** A notebook that cannot be read has none. It is reported where it is compared. */
async function sourceLines(change: Change, range: Range): Promise<ReadonlySet<string>> {
  const notebook = await ifReadable(async () => {
    const { before, after } = await bytesOf(change, range);
    const bytes = after ?? before;
    return bytes && new Reading(change.path, bytes).notebook;
  });
  return new Set(notebook?.cells.flatMap(({ source }) => source.split("\n").flatMap((line) => line.trim() || [])));
}

function likenessOf(a: ReadonlySet<string> = new Set(), b: ReadonlySet<string> = new Set()): number {
  const shared = [...a].filter((line) => b.has(line)).length;
  return shared === 0 ? 0 : (2 * shared) / (a.size + b.size);
}
