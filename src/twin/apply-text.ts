import { GAP_KEY } from "../formats/layout-keys.ts";
import { withAttachmentsMoved } from "../merge/attachments.ts";
import { withoutResults } from "../merge/changes.ts";
import { matchCells, retypedPairs } from "../merge/match-cells.ts";
import { addTo } from "../merge/sequence-diff.ts";
import { jsonEqual, patched } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import {
  expectedOf,
  groupsFor,
  headerOf,
  holdsVerbatim,
  sameContent,
  soleCell,
  tripAgrees,
  verbatim,
  withoutLayout,
} from "./agreement.ts";
import { editGroup, type Grain, replaced } from "./edit-group.ts";
import { narrowed } from "./narrow.ts";
import { besideNotebook, type ParsedText } from "./parsed-text.ts";
import { type Group, type RoundTrip, roundTrip } from "./round-trip.ts";
import { withChanges } from "./shown-metadata.ts";

/**
 * The notebook with the text's edits; the same object if the two agree. A cell whose text form did not change is kept
 * exactly, and outputs, ids, attachments and the metadata that the text does not show stay with their cells.
 */
export function applyText(notebook: Notebook, text: ParsedText): Notebook {
  const parsed = besideNotebook(text, notebook);
  const edited = withEdits(notebook, parsed);
  if (edited.cells === notebook.cells || parsed.dialect.format.keepsOutputs) return edited;
  const cells = withAttachmentsMoved(edited.cells, notebook.cells);
  return { ...edited, cells: withGapsOfText(cells, notebook.cells, parsed.notebook.cells) };
}

/**
 * A cell may record how many blank lines stand below it, and Jupytext holds the text to that. Where another cell now
 * follows, the record follows the text.
 */
function withGapsOfText(cells: readonly Cell[], before: readonly Cell[], typed: readonly Cell[]): readonly Cell[] {
  if (cells.length !== typed.length || !cells.some(({ metadata }) => GAP_KEY in metadata)) return cells;
  const followers = new Map(before.map(({ origin }, i) => [origin, before[i + 1]]));
  return cells.map((cell, j) => {
    const next = cells[j + 1];
    const old = followers.get(cell.origin);
    const isFollowedAsBefore = !cell.origin || (old?.origin === next?.origin && !old === !next);
    if (isFollowedAsBefore || !(GAP_KEY in cell.metadata) || !sameContent(cell, typed[j])) return cell;
    return { ...cell, metadata: patched(cell.metadata, { [GAP_KEY]: typed[j]?.metadata[GAP_KEY] ?? null }) };
  });
}

function withEdits(notebook: Notebook, parsed: ParsedText): Notebook {
  const part = narrowed(notebook, parsed);
  const added = part?.isInsertion ? part.parsed.notebook.cells : undefined;
  if (added?.length === 0) return notebook;
  const edited = added ? { ...notebook, cells: added } : part && applyToAll(part.notebook, part.parsed);
  // A change in the header can change what every cell shows.
  if (!part || edited?.metadata !== notebook.metadata) return applyToAll(notebook, parsed);
  if (edited === part.notebook) return notebook;
  const { cells } = notebook;
  return { ...notebook, cells: cells.slice(0, part.head).concat(edited.cells, cells.slice(cells.length - part.tail)) };
}

function applyToAll(notebook: Notebook, parsed: ParsedText): Notebook {
  const withCells = (trip: RoundTrip, groups: readonly Group[], grain: Grain): Notebook => ({
    ...trip.notebook,
    cells: editCells(groups, grain, parsed),
  });
  const header = (trip: RoundTrip): Notebook => {
    const { shown, stated } = headerOf(trip, parsed);
    const metadata = withChanges(trip.notebook.metadata, shown, stated);
    return metadata === trip.notebook.metadata ? trip.notebook : { ...trip.notebook, metadata };
  };
  // The header comes first, and twice, since its filters decide what else the text shows. Each step after it keeps
  // less of the notebook's own spelling, and mends only what the one before could not.
  const steps: ((trip: RoundTrip) => Notebook)[] = [
    header,
    header,
    (trip) => withCells(trip, groupsFor(trip, parsed), "lines"),
    (trip) => withCells(trip, groupsFor(trip, parsed), "cells"),
    (trip) => withCells(trip, groupsFor(trip, parsed), "cells"),
    (trip) => withCells(trip, trip.groups.flatMap(verbatim), "cells"),
    (trip) => withCells(trip, trip.groups.flatMap(verbatim), "cells"),
  ];
  let trip = roundTrip(notebook, parsed);
  if (tripAgrees(trip, parsed)) return notebook;
  for (const step of steps) {
    const next = step(trip);
    if (next === trip.notebook) continue;
    if (next.metadata === trip.notebook.metadata && plainlyAgrees(next, trip.notebook, parsed)) return next;
    trip = roundTrip(next, parsed);
    if (tripAgrees(trip, parsed)) break;
  }
  return trip.notebook;
}

/** Whether edited cells are so like the text's that it takes no round trip to see it. This is the usual case. */
function plainlyAgrees(edited: Notebook, before: Notebook, parsed: ParsedText): boolean {
  if (parsed.dialect.format.keepsOutputs || !holdsVerbatim(edited, parsed)) return false;
  const unedited = new Set(before.cells);
  return parsed.notebook.cells.every((typed, j) => {
    const cell = edited.cells[j];
    return cell && (unedited.has(cell) || jsonEqual(withoutLayout(cell), withoutLayout(typed)));
  });
}

/** Neighbouring cells of the text, and the group that they came from. */
interface Run {
  readonly group: Group | undefined;
  readonly typed: Cell[];
  readonly isRetyped: boolean;
}

function editCells(groups: readonly Group[], grain: Grain, parsed: ParsedText): Cell[] {
  const runs = runsOf(groups, parsed);
  const runsOfGroup = new Map<Group | undefined, Run[]>();
  for (const run of runs) addTo(runsOfGroup, run.group, run);

  const edited = new Map<Run, readonly Cell[]>();
  // The text cannot have deleted a cell that it never showed. Such a cell stays below the one that it followed.
  const unseenBelow = new Map<Run | undefined, Cell[]>();
  let above: Run | undefined;
  for (const group of groups) {
    const own = runsOfGroup.get(group) ?? [];
    above = own.at(-1) ?? above;
    if (group.forms.length === 0) for (const cell of group.cells) addTo(unseenBelow, above, cell);
    const typed = own.flatMap((run) => run.typed);
    const scattered = own.length > 1 ? replaced(group, typed, parsed) : undefined;
    for (const run of own) {
      const cells =
        scattered?.splice(0, run.typed.length) ?? editGroup(group, typed, run.isRetyped ? "cells" : grain, parsed);
      edited.set(run, run.isRetyped ? cells.map(withoutResults) : cells);
    }
  }
  return [
    ...(unseenBelow.get(undefined) ?? []),
    ...runs.flatMap((run) => [...(edited.get(run) ?? run.typed), ...(unseenBelow.get(run) ?? [])]),
  ];
}

function runsOf(groups: readonly Group[], { notebook, dialect }: ParsedText): Run[] {
  const { cells } = notebook;
  const expected = expectedOf(groups);
  const forms = expected.map(({ form }) => form);
  const matches = matchCells(forms, cells);
  // A text that shows ids or outputs says by itself which cell is which.
  const retyped = retypedPairs(forms, cells, matches).filter(
    ([i, j]) =>
      !dialect.format.keepsOutputs && cells[j]?.id === undefined && expected[i] && soleCell(expected[i].group),
  );
  for (const [i, j] of retyped) matches[j] = i;
  const isRetyped = new Set(retyped.map(([, j]) => j));
  const runs: Run[] = [];
  cells.forEach((cell, j) => {
    const group = expected[matches[j] ?? -1]?.group;
    // New cells between two forms of one group are an edit of that group.
    if (group && runs.at(-2)?.group === group && !runs.at(-1)?.group) {
      for (const inner of runs.pop()?.typed ?? []) runs.at(-1)?.typed.push(inner);
    }
    const last = runs.at(-1);
    if (last && last.group === group) last.typed.push(cell);
    else runs.push({ group, typed: [cell], isRetyped: isRetyped.has(j) });
  });
  return runs;
}
