// Outputs merge as inputs do. A tab takes the disk's for the cells that it has not run since its base, and its save
// replaces only those that it ran or cleared.
import { withoutLayout } from "../merge/layout.ts";
import { matchCells } from "../merge/match-cells.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { type Deciding, need } from "./facts.ts";
import { exchangeResults, isBare, looksCleared, type ResultsChange } from "./results.ts";
import { hasCount, hasOutputs } from "./stale.ts";
import { type Base, type Fingerprint, resultOf } from "./tab-base.ts";

export interface Versions {
  readonly base: Pick<Base, "inputs" | "results">;
  readonly tab: Notebook;
  /** The file that holds the pair's outputs. A text alone has none. */
  readonly disk: Notebook | undefined;
  readonly fingerprint: Fingerprint;
}

/** A cell of the tab or of the disk, and whether its result is another than in the base. */
interface Version {
  readonly cell: Cell;
  readonly inBase: number | undefined;
  readonly isNew: boolean;
}

export interface MergedCell {
  readonly cell: Cell;
  readonly onDisk: Cell | undefined;
}

/** Gives each cell of the merged inputs its outputs and its run count. */
export function withResults(merged: Notebook, versions: Versions): MergedCell[] {
  const [tab, disk] = [versionsIn(versions.tab, versions), versionsIn(versions.disk, versions)];
  const inTab = matchCells(versions.tab.cells, merged.cells);
  const inDisk = matchCells(versions.disk?.cells ?? [], merged.cells);
  const diskByBase = new Map(disk.flatMap((each) => (each.inBase === undefined ? [] : [[each.inBase, each]])));

  return merged.cells.map((cell, j) => {
    const ours = tab[inTab[j] ?? -1];
    const alike = disk[inDisk[j] ?? -1];
    // A cell that the tab has made inherits nothing from one that only looks like it.
    const isSameCell = !ours || alike?.cell.source === cell.source;
    const theirs = diskByBase.get(ours?.inBase ?? -1) ?? (isSameCell ? alike : undefined);
    return { cell: cell.type === "code" ? withResult(cell, ours, theirs) : cell, onDisk: theirs?.cell };
  });
}

/** Whether the tab has run or cleared a cell since its base. */
export function hasNewResults(versions: Versions): boolean {
  return versionsIn(versions.tab, versions).some(({ isNew }) => isNew);
}

/**
 * The results that only the tab has go to the store before a merge takes them away, and the pair's sync brings them
 * back with their code. A text alone has no such sync, so its tab gets them back here.
 */
export function* exchangeWithStore(
  merged: Notebook,
  versions: Versions,
): Deciding<{ readonly notebook: Notebook; readonly results: ResultsChange | undefined }> {
  const { tab, disk } = versions;
  const found = yield* need("keptResults");
  const forgets = !disk && looksCleared(tab, found);
  const exchanged = exchangeResults(merged, tab, forgets ? { ...found, kept: [] } : found);
  const unsaved = new Set(versionsIn(tab, versions).flatMap(({ cell, isNew }) => (isNew ? [cell] : [])));
  const keeps = exchanged.keeps.filter(({ cell }) => unsaved.has(cell));
  const notebook = disk ? merged : exchanged.notebook;
  // It is for the sync to notice that the .ipynb has been cleared.
  const isBareNow = disk && found.kept.length > 0 ? found.wasBare : isBare(disk ?? notebook);
  const isNews = forgets || keeps.length > 0 || (found.kept.length > 0 && isBareNow !== found.wasBare);
  return { notebook, results: isNews ? { forgets, keeps, isBare: isBareNow } : undefined };
}

function versionsIn(notebook: Notebook | undefined, { base, fingerprint }: Versions): Version[] {
  const cells = notebook?.cells ?? [];
  const matches = matchCells(base.inputs.cells, cells);
  return cells.map((cell, j) => {
    const inBase = matches[j];
    const isNew = cell.outputs !== undefined && resultOf(cell, fingerprint) !== (base.results[inBase ?? -1] ?? "");
    return { cell, inBase, isNew };
  });
}

/** Where both have a new result, the tab's wins, unless only the disk's is the result of the code that stands there. */
function withResult(cell: Cell, ours: Version | undefined, theirs: Version | undefined): Cell {
  const renewed = [ours, theirs].filter((version) => version?.isNew);
  const candidates = (renewed.length > 0 ? renewed : [theirs, ours])
    .flatMap((version) => version?.cell ?? [])
    .filter(({ outputs }) => outputs !== undefined);
  const chosen = candidates.find((each) => hasSameCode(each, cell) && !isStale(each)) ?? candidates[0];
  if (!chosen) return { ...cell, outputs: undefined, executionCount: null };
  return { ...cell, outputs: chosen.outputs, executionCount: hasSameCode(chosen, cell) ? chosen.executionCount : null };
}

const isStale = (cell: Cell): boolean => hasOutputs(cell) && !hasCount(cell);

const hasSameCode = (a: Cell, b: Cell): boolean => withoutLayout(a.source) === withoutLayout(b.source);
