// A tab is an editor's view of one file as a notebook. It is one more version of the notebook, with a known base: the
// version that it last loaded or saved.
import { sameInputs, withOutputsFrom } from "../merge/changes.ts";
import { type Merged, mergeNotebooks } from "../merge/merge.ts";
import type { Notebook } from "../notebook/model.ts";
import { type Decision, NOTHING, type Write } from "./decision.ts";
import { type Deciding, type Facts, need } from "./facts.ts";
import { accountFrom, possibleBases } from "./reconcile.ts";
import { latestState, type SyncRecord } from "./record.ts";
import { unreadable } from "./refusals.ts";
import { recordAfterStop } from "./remember.ts";
import { descendantOf, type FileFacts, readsAs, sidesOf } from "./side.ts";

export interface Tab {
  /** `tab follows`: its file has changed. `tab saves`: it is to be written, and the pair's sync comes afterwards. */
  readonly kind: "tab follows" | "tab saves";
  readonly role: string;
  readonly notebook: Notebook;
  /** With none, the tab replaces its file. */
  readonly base: Notebook | undefined;
}

export function* onTab(facts: Facts, tab: Tab): Deciding<Decision> {
  const own = facts.files.find(({ role }) => role === tab.role) ?? facts.files[0];
  if (!own.content) return { ...NOTHING, stop: unreadable(own) };
  const current = descendantOf(tab.base ?? tab.notebook, own.content);
  const versions = { notebook: tab.notebook, base: tab.base ?? current };
  return yield* tab.kind === "tab follows" ? following(own, versions, current) : saving(own, versions, current, facts);
}

type Versions = Readonly<Record<"notebook" | "base", Notebook>>;

function* following({ path }: FileFacts, tab: Versions, current: Notebook): Deciding<Decision> {
  // What a hook runner has put aside, or an editor has yet to write, would take its outputs with it.
  const mayBeCutShort = current.cells.length < tab.base.cells.length;
  const wait = (mayBeCutShort ? yield* need("writerOf", path, "file") : undefined) ?? (yield* need("gitAtWork"));
  if (wait) return { ...NOTHING, wait };
  const { notebook, conflicts } = mergedInto(current, tab);
  return { ...NOTHING, tab: conflicts.length > 0 ? { kind: "stay" } : { kind: "follow", notebook, base: current } };
}

/** The tab's version always reaches its file. A text's .ipynb is written too, since the text cannot hold outputs. */
function* saving(own: FileFacts, tab: Versions, current: Notebook, facts: Facts): Deciding<Decision> {
  const { notebook, conflicts } = mergedInto(current, tab);
  if (conflicts.length > 0) {
    const otherwise = mergeNotebooks(tab.base, tab.notebook, current, "theirs").notebook;
    return {
      ...NOTHING,
      writes: yield* writesOf([[own, notebook]]),
      record: yield* recordOfOpenConflict(own, tab, { current, written: notebook }, facts),
      tab: { kind: "overruled", notebook, otherwise, conflicts },
    };
  }

  const [ipynb] = facts.files;
  const beside = ipynb !== own && ipynb.kind === "ipynb" && ipynb.content;
  // If the .ipynb conflicts with the tab, the sync finds that in the text.
  const withOutputs = beside ? mergedInto(descendantOf(current, beside), tab) : undefined;
  const targets: [FileFacts, Notebook][] = [[own, notebook]];
  if (withOutputs?.conflicts.length === 0) targets.push([ipynb, withOutputs.notebook]);

  const { record } = facts;
  const agreed = targets.filter(([{ content }]) => record && readsAs(latestState(record), content));
  return {
    ...NOTHING,
    writes: yield* writesOf(targets),
    tab: { kind: "saved", notebook: targets.at(-1)?.[1] ?? notebook, loaded: agreed.map(([{ role }]) => role) },
  };
}

/** The outputs that the user sees are the ones that are saved. A version that has none says nothing about them. */
function mergedInto(current: Notebook, { base, notebook }: Versions): Merged {
  const hasOutputs = notebook.cells.some(({ outputs }) => outputs !== undefined);
  if (hasOutputs && sameInputs(base, current)) return { notebook, conflicts: [] };
  const merged = mergeNotebooks(base, notebook, current, "ours");
  return { ...merged, notebook: withOutputsFrom(merged.notebook, [hasOutputs ? notebook : current]) };
}

function* writesOf(targets: readonly (readonly [FileFacts, Notebook])[]): Deciding<Write[]> {
  const writes: Write[] = [];
  for (const [file, notebook] of targets) {
    const bytes = yield* need("printed", file.role, notebook);
    if (bytes) writes.push({ file, side: undefined, bytes });
  }
  return writes;
}

/**
 * The twins may hold the edits that the tab overrules. The next sync would take the tab's version for a later edit, so
 * the file now descends from a state that has, in those places, what the tab knew.
 */
function* recordOfOpenConflict(
  own: FileFacts,
  tab: Versions,
  { current, written }: Readonly<Record<"current" | "written", Notebook>>,
  facts: Facts,
): Deciding<SyncRecord | undefined> {
  const sides = sidesOf(facts.files);
  const side = sides?.find(({ role }) => role === own.role);
  const [base] = sides && sides.length > 1 ? yield* possibleBases(facts, sides) : [];
  if (!sides || !side || !base) return undefined;
  const known = mergeNotebooks(tab.notebook, tab.base, written, "ours").notebook;
  const origin = mergeNotebooks(current, base, known, "theirs").notebook;
  const account = yield* accountFrom(base, facts, sides, {});
  return recordAfterStop(facts, sides, { ...account, behind: new Map([...account.behind, [side, origin]]) });
}
