// A tab is an editor's view of one file as a notebook. It is one more version of the notebook, with a known base: the
// version that it last loaded or saved. So its inputs and its outputs merge three ways with the disk's, both when it
// follows its file and when it is saved.
//
// Its unsaved work belongs to the branch of its base. On another branch the tab is held: it neither follows nor saves
// until its user has answered.
import { sameInputs } from "../merge/changes.ts";
import { matchCells } from "../merge/match-cells.ts";
import { type Conflict, mergeNotebooks } from "../merge/merge.ts";
import { withIds } from "../notebook/cell-ids.ts";
import { stringField } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { type Decision, NOTHING, type Write } from "./decision.ts";
import { type Deciding, type Facts, need } from "./facts.ts";
import { placesBetween } from "./merge-sides.ts";
import { accountFrom, possibleBases } from "./reconcile.ts";
import { latestState, type SyncRecord } from "./record.ts";
import { unreadable } from "./refusals.ts";
import { recordAfterStop } from "./remember.ts";
import { areInStep, descendantOf, type FileFacts, notebookOf, readsAs, sidesOf } from "./side.ts";
import { type Base, type Fingerprint, inputsOf, type Result, resultOf, resultsFor } from "./tab-base.ts";
import { exchangeWithStore, hasNewResults, type MergedCell, withResults } from "./tab-results.ts";
import type { ForTab, Tab, TabAnswer, TabQuestion } from "./tab-terms.ts";
import { sameTyping } from "./typing.ts";

/** The tab's surroundings. */
interface Scene {
  readonly facts: Facts;
  readonly own: FileFacts;
  /** The file that holds the outputs: the tab's own, or its .ipynb. */
  readonly keeper: FileFacts | undefined;
  readonly disk: Notebook | undefined;
  readonly branch: string | undefined;
  readonly fingerprint: Fingerprint;
}

export function* onTab(facts: Facts, given: Tab): Deciding<Decision> {
  const own = facts.files.find(({ role }) => role === given.role) ?? facts.files[0];
  const kept = given.base?.ifKept;
  const tab = kept && readsAs(kept.inputs, own.content) ? { ...given, base: kept } : given;
  const keeper = [own, ...facts.files].find(({ kind, onDisk }) => kind !== "text" && onDisk);
  const disk = keeper?.content && notebookOf(keeper.content);
  // In the middle of a rebase git is on no branch, and will return to the one that it left.
  const branch = (yield* need("branch")) ?? tab.base?.branch;
  const scene: Scene = { facts, own, keeper, disk, branch, fingerprint: tab.fingerprint };

  if (tab.kind === "tab loads") return forTab(loading(tab.notebook, tab.base, scene));
  if (!own.onDisk) return yield* withoutFile(tab, scene);
  if (!own.content) return { ...NOTHING, stop: unreadable(own) };
  const known = tab.kind === "tab saves" ? (tab.base?.inputs ?? tab.notebook) : tab.base.inputs;
  const inFile = descendantOf(known, own.content);
  // A failed save or a shell's `>` has emptied the file. The tab keeps its cells, and its save brings them back.
  const isEmptied = own.kind === "text" && inFile.cells.length === 0;
  const current = isEmptied ? known : inFile;
  switch (tab.kind) {
    case "tab looks":
      return forTab({ standing: standingOf(tab.base, scene) });
    case "tab follows":
      return yield* following(tab.notebook, tab.base, tab.answer, current, scene);
    case "tab saves":
      return yield* saving(tab.notebook, tab.base ?? baseOf(current, disk, undefined, scene), current, scene);
  }
}

const forTab = (tab: ForTab): Decision => ({ ...NOTHING, tab });

// The base.

function loading(notebook: Notebook, former: Base | undefined, scene: Scene): ForTab {
  const base = baseOf(notebook, scene.disk && notebook, former, scene);
  return { base, standing: standingOf(base, scene) };
}

/** `shared` has the results that the tab and the disk now have in common, if the disk has any to go by. */
function baseOf(inputs: Notebook, shared: Notebook | undefined, former: Base | undefined, scene: Scene): Base {
  const known = shared ? { inputs: shared, results: resultsIn(shared, scene) } : scene.keeper && former;
  const sides = sidesOf(scene.facts.files);
  return {
    inputs: inputsOf(inputs),
    results: resultsFor(inputs, known),
    branch: scene.branch,
    isAgreed: !!sides && areInStep(sides),
    overruled: former?.overruled,
  };
}

function resultsIn({ cells }: Notebook, { fingerprint }: Scene): Result[] {
  return cells.map((cell) => resultOf(cell, fingerprint));
}

/** Undefined for a file that has only other cell ids. That is nothing to follow, but a save has to keep them. */
function standingOf(base: Base, scene: Scene): ForTab["standing"] {
  const current = scene.own.content && descendantOf(base.inputs, scene.own.content);
  if (!current || base.overruled || base.branch !== scene.branch || !sameInputs(base.inputs, current)) return "behind";
  if (baseOf(current, scene.disk, base, scene).results.join() !== base.results.join()) return "behind";
  return current.cells.every(({ id }, i) => id === undefined || id === base.inputs.cells[i]?.id)
    ? "current"
    : undefined;
}

// Another branch, or no file.

/** `git switch --create` leaves the work where it is, and so does any switch for files that git does not track. */
export function* hasLeft(
  from: string | undefined,
  to: string | undefined,
  isSameFile: () => boolean,
): Deciding<boolean> {
  if (from === undefined || from === to || (yield* need("isAtHead", from))) return false;
  return !isSameFile() || (yield* need("isInRepository"));
}

function isOnOtherBranch(base: Base, current: Notebook | undefined, { branch }: Scene): Deciding<boolean> {
  return hasLeft(base.branch, branch, () => !!current && sameTyping(base.inputs, current));
}

function hasUnsavedWork(tab: Notebook, base: Base, { disk, fingerprint }: Scene): boolean {
  // An editor changes the notebook's metadata by itself, when the kernel starts.
  const isEdited = !sameTyping({ ...tab, metadata: {} }, { ...base.inputs, metadata: {} });
  return isEdited || (!!disk && hasNewResults({ base, tab, disk, fingerprint }));
}

/** A file that was deleted by itself is saved again, as any editor would. A whole pair was removed on purpose. */
function* withoutFile(tab: Exclude<Tab, { kind: "tab loads" }>, scene: Scene): Deciding<Decision> {
  if (tab.kind === "tab looks") return forTab({ standing: "behind" });
  const { facts, own, branch } = scene;
  const { notebook, base } = tab;
  const twins = facts.files.filter(({ onDisk }) => onDisk);
  const creation = forTab({
    isToCreate: true,
    base: baseOf(notebook, own.kind === "text" ? undefined : notebook, base, scene),
  });
  if (!base) {
    const taken = twins.find(({ content }) => content && !isBlank(notebookOf(content)) && !readsAs(notebook, content));
    return taken ? { ...NOTHING, stop: { kind: "taken", path: taken.path } } : creation;
  }
  if (tab.kind === "tab follows") {
    if (tab.answer?.to === "gone") return creation;
    const wait = yield* need("gitAtWork");
    if (wait) return { ...NOTHING, wait };
  }
  const isRemoved = (facts.files.length > 1 && twins.length === 0) || (yield* isOnOtherBranch(base, undefined, scene));
  if (isRemoved) return forTab({ question: { kind: "gone", from: base.branch, to: branch } });
  return tab.kind === "tab saves" ? creation : forTab({});
}

const isBlank = ({ cells }: Notebook): boolean => cells.every(({ source }) => source.trim() === "");

// Following.

/** The tab gets every edit that does not conflict with its own. Its base stays behind in the places that do. */
function* following(
  tab: Notebook,
  given: Base,
  answer: TabAnswer | undefined,
  current: Notebook,
  scene: Scene,
): Deciding<Decision> {
  // What a hook runner has put aside, or an editor has yet to write, would take its outputs with it.
  const mayBeCutShort = current.cells.length < given.inputs.cells.length;
  const writer = mayBeCutShort ? yield* need("writerOf", scene.own.path, "file") : undefined;
  const wait = writer ?? (yield* need("gitAtWork"));
  if (wait) return { ...NOTHING, wait };
  if (answer?.to === "overruled") return yield* settlingOverruled(given, answer, current, scene);

  const isSwitched = yield* isOnOtherBranch(given, current, scene);
  if (isSwitched && answer?.to !== "switched" && hasUnsavedWork(tab, given, scene)) {
    return forTab({ question: { kind: "switched", from: given.branch, to: scene.branch } });
  }
  const isGivenUp = answer?.to === "switched" && answer.keep === "the other";
  const base = isGivenUp ? baseOf(tab, tab, undefined, scene) : given;
  const resolution = answer?.to === "unsaved" && answer.keep === "the other" ? "theirs" : "ours";
  const merged = mergeNotebooks(base.inputs, tab, current, resolution);
  const conflicts = answer?.to === "unsaved" ? [] : merged.conflicts;

  const versions = { ...scene, base, tab };
  const cells = withResults(merged.notebook, versions).map(({ cell }) => cell);
  const { notebook: whole, results } = yield* exchangeWithStore({ ...merged.notebook, cells }, versions);
  const notebook = { ...whole, cells: withIds(whole) };
  const known = conflicts.length > 0 ? withoutOwnEdits(notebook, tab, base) : current;
  const overruled = isSwitched ? [] : overruledPlaces(base, current, scene);
  const next: Base = {
    ...baseOf(withIdsOf(notebook, known), scene.disk, base, scene),
    overruled: overruled.length > 0 ? base.overruled : undefined,
  };
  const questions: TabQuestion[] = [
    ...(overruled.length > 0 ? [{ kind: "overruled", places: overruled } as const] : []),
    ...(conflicts.length > 0 ? [{ kind: "unsaved", places: conflicts } as const] : []),
  ];
  const shown = newsFor(tab, notebook, scene);
  return { ...NOTHING, results, tab: { shown, base: next, standing: standingOf(next, scene), question: questions[0] } };
}

/** The base, with the edits that the merge has brought to the tab. */
function withoutOwnEdits(merged: Notebook, tab: Notebook, base: Base): Notebook {
  return mergeNotebooks(tab, base.inputs, merged, "ours").notebook;
}

function withIdsOf(tab: Notebook, notebook: Notebook): Notebook {
  const matches = matchCells(tab.cells, notebook.cells);
  const cells = notebook.cells.map((cell, j) => ({ ...cell, id: tab.cells[matches[j] ?? -1]?.id ?? cell.id }));
  return { ...notebook, cells, minor: tab.minor };
}

function newsFor(tab: Notebook, notebook: Notebook, scene: Scene): ForTab["shown"] {
  const { fingerprint } = scene;
  const isSame = sameInputs(tab, notebook) && resultsIn(tab, scene).join() === resultsIn(notebook, scene).join();
  if (isSame) return undefined;
  const had = new Map(tab.cells.map(({ id, outputs }) => [id, fingerprint(outputs)]));
  const isNew = ({ id, outputs }: Cell): boolean => fingerprint(outputs) !== (had.get(id) ?? "");
  return { notebook, newOutputs: notebook.cells.flatMap((cell, position) => (isNew(cell) ? [position] : [])) };
}

function withOverruledEdit({ overruled }: Base, current: Notebook): Notebook {
  return overruled ? mergeNotebooks(overruled.before, current, overruled.after, "theirs").notebook : current;
}

function overruledPlaces(base: Base, current: Notebook, { own }: Scene): Conflict[] {
  const [side] = (base.overruled && sidesOf([own])) ?? [];
  return side ? placesBetween(current, withOverruledEdit(base, current), side) : [];
}

/** The file gets the answer. The tab then follows it as it would any other edit. */
function* settlingOverruled(base: Base, { keep }: TabAnswer, current: Notebook, scene: Scene): Deciding<Decision> {
  const settled = { ...base, overruled: undefined };
  if (keep === "the tab's") return forTab({ base: settled });
  const restored = inputsOf(withOverruledEdit(base, current));
  const decision = yield* saving(restored, baseOf(current, scene.disk, undefined, scene), current, scene);
  return { ...decision, tab: { ...decision.tab, base: settled } };
}

// Saving.

/** The tab's version always reaches its file. A text's .ipynb is written too, since the text cannot hold outputs. */
function* saving(shown: Notebook, base: Base, current: Notebook, scene: Scene): Deciding<Decision> {
  const { facts, own, keeper, disk } = scene;
  if ((yield* isOnOtherBranch(base, current, scene)) && hasUnsavedWork(shown, base, scene)) {
    return forTab({ question: { kind: "switched", from: base.branch, to: scene.branch } });
  }
  const tab = own.kind === "ipynb" ? shown : withKernelAsStated(shown, base);
  const toWrite = (merged: Notebook): Notebook => overFile(merged, withResults(merged, { ...scene, base, tab }), disk);
  const merged = mergeNotebooks(base.inputs, tab, current, "ours");
  const targets = new Map([[own, toWrite(merged.notebook)]]);

  // If the .ipynb conflicts with the tab, the sync finds that in the text.
  if (keeper?.content && keeper !== own && merged.conflicts.length === 0) {
    const beside = mergeNotebooks(base.inputs, tab, descendantOf(current, keeper.content), "ours");
    if (beside.conflicts.length === 0) targets.set(keeper, toWrite(beside.notebook));
  }
  const written = keeper && targets.get(keeper);
  const writes = yield* writesOf(targets);
  const next = baseOf(tab, written && tab, base, scene);
  const { results } = yield* exchangeWithStore(merged.notebook, { ...scene, base, tab });

  if (merged.conflicts.length === 0) {
    const { record } = facts;
    const agreed = [...targets.keys()].filter(({ content }) => record && readsAs(latestState(record), content));
    return { ...NOTHING, writes, results, tab: { base: next, written, loaded: agreed.map(({ role }) => role) } };
  }
  // An edit that a twin holds is a conflict between the files from now on, which any sync shows and can settle.
  const before = withoutOwnEdits(merged.notebook, tab, base);
  const isInTwin = facts.files.some((file) => file !== own && readsAs(current, file.content));
  const isLeftToSync = isInTwin && facts.policy.strategy === "auto";
  const overruled = isLeftToSync ? base.overruled : { before: inputsOf(before), after: inputsOf(current) };
  const record = yield* recordOfOpenConflict(before, current, scene);
  return { ...NOTHING, writes, results, record, tab: { base: { ...next, overruled }, written } };
}

/** An editor describes the kernel anew each time it starts it. Only the choice of another kernel is an edit. */
function withKernelAsStated(tab: Notebook, { inputs: { metadata } }: Base): Notebook {
  const { kernelspec } = metadata;
  const isSame = stringField(tab.metadata, "kernelspec", "name") === stringField(kernelspec, "name");
  return kernelspec !== undefined && isSame ? { ...tab, metadata: { ...tab.metadata, kernelspec } } : tab;
}

/** The cells that the file has already keep their ids and their bytes. */
function overFile(merged: Notebook, cells: readonly MergedCell[], disk: Notebook | undefined): Notebook {
  return {
    ...merged,
    origin: disk?.origin,
    cells: cells.map(({ cell, onDisk }) =>
      onDisk ? { ...cell, id: onDisk.id ?? cell.id, origin: onDisk.origin } : cell,
    ),
  };
}

function* writesOf(targets: ReadonlyMap<FileFacts, Notebook>): Deciding<Write[]> {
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
  known: Notebook,
  current: Notebook,
  { facts, own }: Scene,
): Deciding<SyncRecord | undefined> {
  const sides = sidesOf(facts.files);
  const side = sides?.find(({ role }) => role === own.role);
  const [base] = sides && sides.length > 1 ? yield* possibleBases(facts, sides) : [];
  if (!sides || !side || !base) return undefined;
  const origin = mergeNotebooks(current, base, known, "theirs").notebook;
  const account = yield* accountFrom(base, facts, sides, {});
  return recordAfterStop(facts, sides, { ...account, behind: new Map([...account.behind, [side, origin]]) });
}
