// Which inputs the files of a pair should hold, when they differ. The argument has four steps.
//
// 1. The base is the latest state in which the files agreed. If git has been at work, several states may be that one.
//    Evidence can rule a base out. Likeness never does.
// 2. From each possible base the files are merged. A save is an edit, also when it takes an earlier edit back.
// 3. But a stale editor and `git restore` leave a file that looks just like such a save. If following the file would
//    erase an edit that came to it from a twin or from git, the file is in doubt.
// 4. A base that gives a conflict is dropped if another gives none. If the results still differ, or a file is in doubt,
//    the user is asked. The answer decides the places in doubt, and nothing else.
import { mergeNotebooks } from "../merge/merge.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Remark, Stop } from "./decision.ts";
import * as evidence from "./evidence.ts";
import { type Deciding, type Facts, type GitState, need } from "./facts.ts";
import { type MergedSides, mergeSides, placesBetween } from "./merge-sides.ts";
import { type Change, fatesOf, shareKept } from "./places.ts";
import { type Arrival, arrivalsIn, latestState, recordedBlobs, stateGivenTo, type SyncRecord } from "./record.ts";
import { emptiedSide, markedSide } from "./refusals.ts";
import {
  agreedState,
  areInStep,
  type Content,
  descendantOf,
  holds,
  isPreferred,
  isStaged,
  isTracked,
  newest,
  preferred,
  readsAs,
  type Side,
  type Sides,
} from "./side.ts";
import { trappedText } from "./traps.ts";
import { sameButForLayout, sameTyping } from "./typing.ts";

/** What is known of the files' editors, by role. */
export interface Editors {
  /** The version that an editor says it loaded before it saved the file. That is the base of its save. */
  readonly loaded?: ReadonlyMap<string, Content> | undefined;
  /** A file that is taken to have meant whatever it took back. */
  readonly meant?: string | undefined;
}

/** One account of what has happened since the last sync. */
export interface Account {
  readonly base: Notebook;
  /** The files that made their edits in an older version than the base. */
  readonly behind: ReadonlyMap<Side, Notebook>;
  /** What a pull, a merge or a switch has written to each file. */
  readonly fromGit: ReadonlyMap<Side, Change>;
}

export interface Inputs {
  readonly kind: "agreed";
  /** What all files should hold. */
  readonly notebook: Notebook;
  readonly remarks: readonly Remark[];
}

export interface Reconciled {
  readonly outcome: Inputs | Stop;
  /** For the record. Undefined if there is no base, or if the base is what the user is asked about. */
  readonly account: Account | undefined;
}

export function* reconcile(facts: Facts, sides: Sides, editors: Editors): Deciding<Reconciled> {
  if (areInStep(sides)) {
    return { outcome: take(sides[0]), account: yield* accountFrom(baseOfFilesInStep(facts, sides), facts, sides, {}) };
  }
  const accounts: Account[] = [];
  for (const base of yield* possibleBases(facts, sides)) accounts.push(yield* accountFrom(base, facts, sides, editors));

  const bases = accounts.map(({ base }) => base);
  const [emptied, marked] = [emptiedSide(sides, bases), markedSide(sides, bases)];
  const only = accounts.length === 1 ? accounts[0] : undefined;
  if (emptied) return { outcome: { kind: "emptied", side: emptied }, account: only };
  if (marked) return { outcome: { kind: "markers", side: marked }, account: only };
  const trapped = trappedText(sides, bases, facts.policy);
  if (trapped) return { outcome: trapped, account: only };
  if (facts.policy.strategy === "timestamp") return { outcome: take(newest(sides)), account: accounts[0] };

  const merges: Merge[] = [];
  for (const account of accounts) merges.push(yield* mergeFrom(account, facts, sides, editors));
  const [first, ...others] = withoutNeedlessConflicts(merges);
  if (!first) return { outcome: yield* withoutBase(facts, sides), account: undefined };

  const sources = preferred(sides, facts.policy.strategy);
  const outcome = sources ? bySources(sources, [first, ...others], facts) : byEvidence([first, ...others], facts);
  const isBaseInDoubt = others.length > 0 && (outcome.kind === "two-bases" || outcome.kind === "rolled-back");
  return { outcome, account: isBaseInDoubt ? undefined : first.account };
}

function take({ notebook }: { readonly notebook: Notebook }, ...remarks: Remark[]): Inputs {
  return { kind: "agreed", notebook, remarks };
}

// Step 1: the possible bases.

/** git's states come first. Empty if the files never agreed, as far as anyone knows. */
export function* possibleBases(facts: Facts, sides: Sides): Deciding<Notebook[]> {
  const { record } = facts;
  if (!record) {
    const inGit = yield* need("agreedInGit", sides);
    return inGit ? [inGit.agreed] : [];
  }

  // The files can have agreed on a later state only if each of them has changed, and git knows that state only if it
  // has been at each of them.
  const last = latestState(record);
  const tracked = sides.filter(isTracked);
  if (sides.some((side) => evidence.isUntouched(side, record))) return [last];
  if (tracked.length === 0 || tracked.some((side) => evidence.isPassedOverByGit(side, record))) return [last];

  const found = yield* need("agreedInGit", sides);
  const isPossible = !!found && tracked.every((side) => evidence.mayHaveHeld(side, found.blobs[side.role], record));
  const inGit = isPossible ? found : undefined;
  if (inGit && (yield* isOnlyBase(inGit, sides, record))) return distinct([inGit.agreed], last);

  // A stash or a hook runner takes edits out of all files at once, and brings them back on top of git's state.
  const ground = inGit?.agreed ?? last;
  const mayHaveReturned = sides.every((side) => isTracked(side) && evidence.mayBeWrittenByGit(side, record));
  const putAside = mayHaveReturned ? yield* editsPutAside(facts, record) : [];
  const returned = putAside.map((edits) => ({ ...edits, state: withEdits(ground, edits) }));
  const popped = returned.filter(({ isStashGone }) => isStashGone);
  const isPopped = popped.length > 0 && sides.some((side) => evidence.isNewlyZeroed(side, record));
  if (isPopped) return distinct(statesOf(popped), last);
  return distinct([...statesOf(returned), ground, last], last);
}

/**
 * git has seen every file since the last sync, one is still as git saw it, and a hook runner has put no other back. The
 * state is the one that git saw, or one that a pull or a switch has brought and then built on.
 */
function* isOnlyBase({ blobs }: GitState, sides: Sides, record: SyncRecord): Deciding<boolean> {
  const wasSeen = (side: Side): boolean => evidence.blobSeenByGit(side, record) === blobs[side.role];
  const wasBrought = (side: Side): boolean =>
    evidence.blobSeenByGit(side, record) === side.inGit.head && evidence.isNewBlob(side, blobs[side.role], record);
  if (!sides.every(isTracked) || !(sides.every(wasSeen) || sides.every(wasBrought))) return false;
  if (evidence.mayBePutBackAlone(sides)) return false;
  for (const side of sides) {
    if (side.inGit.cached?.times === "current" && (yield* evidence.readsAsStaged(side))) return true;
  }
  return false;
}

interface PutAside extends Change {
  readonly isStashGone: boolean;
}

/** The edits that no commit held at the last sync, and those that lay in a stash then. */
function* editsPutAside({ stashes }: Facts, record: SyncRecord): Deciding<PutAside[]> {
  const edits: PutAside[] = [];
  const add = (committed: Content | undefined, after: Notebook | undefined, isStashGone: boolean): void => {
    if (!committed || !after || readsAs(after, committed)) return;
    edits.push({ before: descendantOf(after, committed), after, isStashGone });
  };
  const [inHead] = (yield* need("snapshot", recordedBlobs(record, "head"))).values();
  add(inHead, latestState(record), false);

  for (const id of record.stashes) {
    const { stashed, parent } = yield* need("stash", id);
    const files = [...(yield* need("snapshot", stashed)).values()];
    // Where an edit was stashed before it was synced, the other file holds the state in which they last agreed.
    const logged = record.log.findLast(({ state }) => files.some((content) => readsAs(state, content)));
    const [inParent] = (yield* need("snapshot", parent)).values();
    add(inParent, agreedState(files) ?? logged?.state, !stashes.includes(id));
  }
  return edits;
}

function withEdits(state: Notebook, { before, after }: Change): Notebook {
  const merged = mergeNotebooks(before, state, after, "theirs").notebook;
  // The merge has the cell ids of `state`, and the files have those that were put aside.
  return sameTyping(merged, after) ? after : merged;
}

const statesOf = (list: readonly { readonly state: Notebook }[]): Notebook[] => list.map(({ state }) => state);

/** The record's own state stands for any that is equal to it, since the files' pointers lead there. */
function distinct(states: readonly Notebook[], last: Notebook): Notebook[] {
  const named = states.map((state) => (sameTyping(state, last) ? last : state));
  return named.filter((state, i) => named.findIndex((other) => sameTyping(other, state)) === i);
}

/** Nothing is merged then. The base only says whether git or the editors have brought the files here. */
function baseOfFilesInStep({ record }: Facts, sides: Sides): Notebook {
  const { notebook } = sides[0];
  if (!record) return notebook;
  const isFromGit = sides.every((side) => isTracked(side) && evidence.mayBeWrittenByGit(side, record));
  return isFromGit && !sameTyping(notebook, latestState(record)) ? notebook : latestState(record);
}

/** What else has happened, if this is the base. */
export function* accountFrom(base: Notebook, facts: Facts, sides: Sides, { loaded }: Editors): Deciding<Account> {
  const { record } = facts;
  const behind = new Map<Side, Notebook>();
  const fromGit = new Map<Side, Change>();
  for (const side of sides) {
    const said = loaded?.get(side.role);
    const given = record && base === latestState(record) ? stateGivenTo(side, record) : base;
    const origin = said && !readsAs(base, said) ? descendantOf(base, said) : said ? base : given;
    if (origin !== base && !readsAs(base, side.content)) behind.set(side, origin);

    const brought = record && (yield* broughtByGit(side, base, facts, record));
    if (brought) fromGit.set(side, brought);
  }
  return { base, behind, fromGit };
}

/**
 * `git restore` and `git stash` only take edits away, and are nobody's edit. Other people's edits come with a move of
 * HEAD, with a merge, or as a state that is staged in all files alike, as by `git checkout BRANCH -- .`.
 */
function* broughtByGit(side: Side, base: Notebook, facts: Facts, record: SyncRecord): Deciding<Change | undefined> {
  const before = stateGivenTo(side, record);
  const hasBaseMoved = base !== latestState(record);
  if (!isTracked(side) || !(hasBaseMoved || evidence.mayBeWrittenByGit(side, record))) return undefined;

  const isMerged = yield* evidence.isFromMerge(side, record);
  const isAsGitLeftIt = isMerged || (yield* evidence.looksCheckedOut(side, record));
  const after = isAsGitLeftIt ? descendantOf(base, side.content) : hasBaseMoved ? base : before;
  if (sameTyping(before, after)) return undefined;

  const isStagedAlike = hasBaseMoved && isStaged(side) && evidence.isNewBlob(side, side.inGit.index, record);
  return isMerged || isStagedAlike || (yield* evidence.hasHeadMoved(side, facts, record))
    ? { before, after }
    : undefined;
}

// Steps 2 and 3: the merge from one base, and the files that are in doubt.

interface Merge {
  readonly account: Account;
  readonly sides: Sides;
  /** With every file followed. */
  readonly followed: MergedSides;
  /** For each file in doubt, the version that it comes from if it never meant to take anything back. */
  readonly doubts: ReadonlyMap<Side, Notebook>;
}

function* mergeFrom(account: Account, facts: Facts, sides: Sides, { loaded, meant }: Editors): Deciding<Merge> {
  const { base, behind } = account;
  const doubts = new Map<Side, Notebook>();
  for (const side of sides) {
    const isKnownToMeanIt = loaded?.has(side.role) || side.role === meant;
    const from = isKnownToMeanIt ? undefined : yield* olderVersionBehind(side, account, facts);
    if (from && wouldErase(side, from, account, sides)) doubts.set(side, from);
  }
  return { account, sides, followed: mergeSides(sides, base, behind, () => false), doubts };
}

/** The version that the file would come from, if a stale editor or `git restore` has left it as it is. */
function* olderVersionBehind(side: Side, account: Account, facts: Facts): Deciding<Notebook | undefined> {
  const { record } = facts;
  if (!record) return undefined;
  const pulled = account.fromGit.get(side);
  const arrivals = [...arrivalsIn(side, record), ...(pulled ? [{ ...pulled, isSeen: false }] : [])];
  const origin = account.behind.get(side) ?? account.base;
  if (arrivals.length === 0 || readsAs(origin, side.content) || readsAs(account.base, side.content)) return undefined;

  const now = descendantOf(origin, side.content);
  const stale = versionOfStaleEditor(side, now, arrivals, origin);
  const losesArrival = !!stale || arrivals.some((each) => loses(each, origin, now));
  const from = losesArrival && (yield* isIndexsAgain(side, record)) ? now : stale;
  if (!from || (yield* evidence.isFromMerge(side, record))) return undefined;
  // A switch or a stash is no save: the user has asked git for this version, and git keeps the other.
  const isAskedFor =
    (yield* evidence.looksCheckedOut(side, record)) && (yield* evidence.isKeptByGit(side, facts, record));
  return isAskedFor ? undefined : from;
}

/** A version that the user has only just staged is not the index's "again". */
function* isIndexsAgain(side: Side, record: SyncRecord): Deciding<boolean> {
  const isJustStaged = isStaged(side) && side.inGit.index !== record.files[side.role]?.index;
  return !isJustStaged && (yield* evidence.readsAsStaged(side));
}

function loses(arrival: Arrival, origin: Notebook, now: Notebook): boolean {
  return shareKept(arrival, now) < shareKept(arrival, origin);
}

/** This is the file's first save since some writes. It keeps none of their places, and at least one reads as before. */
function versionOfStaleEditor(
  side: Side,
  now: Notebook,
  arrivals: readonly Arrival[],
  origin: Notebook,
): Notebook | undefined {
  // A text's cells get their ids by likeness, so those prove nothing.
  const saved = side.text ? { ...now, cells: now.cells.map((cell) => ({ ...cell, id: undefined })) } : now;
  const predates = ({ before }: Arrival): boolean => {
    const fates = fatesOf({ before, after: origin }, saved);
    return !fates.includes("kept") && fates.includes("undone");
  };
  return arrivals.find((arrival) => !arrival.isSeen && predates(arrival))?.before;
}

/** Nothing is at stake if the twins have dropped the edit too, or if it was one of layout. */
function wouldErase(side: Side, from: Notebook, { base, behind }: Account, sides: Sides): boolean {
  const isTwin = (other: Side): boolean => other !== side;
  const ifMeant = mergeSides(sides, base, behind, isTwin);
  const ifNot = mergeSides(sides, base, new Map([...behind, [side, from]]), isTwin);
  return !sameButForLayout(ifMeant.notebook, ifNot.notebook);
}

// Step 4: one result, a conflict, or the question.

type Merges = readonly [Merge, ...Merge[]];

function withoutNeedlessConflicts(merges: readonly Merge[]): readonly Merge[] {
  const isConflict = ({ followed, doubts }: Merge): boolean => followed.clashes.length > 0 && doubts.size === 0;
  return merges.every(isConflict) ? merges : merges.filter((merge) => !isConflict(merge));
}

function byEvidence(merges: Merges, { policy: { prefer } }: Facts): Inputs | Stop {
  const [{ sides, followed }] = merges;
  if (prefer !== undefined) return unlessConflict(answerOf(merges, (side) => isPreferred(side, prefer)));

  const doubted = merges.flatMap(({ doubts }) => [...doubts.keys()])[0];
  const doAgree = merges.every((merge) => sameButForLayout(merge.followed.notebook, followed.notebook));
  if (!doubted && (doAgree || followed.clashes.length > 0)) return unlessConflict(followed);

  const side = doubted ?? sides[0];
  const other = sides.find(({ notebook }) => notebook !== side.notebook) ?? side;
  const [ours, theirs] = [side, other].map((chosen) => answerOf(merges, (each) => each === chosen).notebook);
  const places = placesBetween(ours as Notebook, theirs as Notebook, side);
  if (places.length === 0) return take({ notebook: ours as Notebook });
  return { kind: doubted ? "rolled-back" : "two-bases", side, other, places };
}

/** Where both answers would give one result, the notebook stands for that of another base, so that each can be had. */
function answerOf(merges: Merges, isChosen: (side: Side) => boolean): MergedSides {
  const own = answered(merges, isChosen);
  if (merges.length === 1 || !isChosen(merges[0].sides[0])) return own;
  const opposite = answered(merges, (side) => !isChosen(side));
  if (!sameTyping(own.notebook, opposite.notebook)) return own;
  const isOther = ({ notebook, clashes }: MergedSides): boolean =>
    clashes.length === 0 && !sameButForLayout(notebook, own.notebook);
  return merges.map(({ followed }) => followed).find(isOther) ?? own;
}

/**
 * The chosen files meant what they hold, and win each conflict. Any other file in doubt did not mean it. Of the results
 * from the several bases, and their blend, the answer is the one that differs from the chosen file in the fewest places.
 */
function answered(merges: Merges, isChosen: (side: Side) => boolean): MergedSides {
  const [{ sides }] = merges;
  const chosen = sides.find(isChosen);
  const twin = sides.find((side) => !isChosen(side) && side.notebook !== chosen?.notebook) ?? sides[0];
  const results = merges.map((merge) => mergedAs(merge, isChosen, isChosen));
  const blend = results.reduce((ours, theirs) => blendOf(ours, theirs, twin));
  if (!chosen) return blend;

  const distance = ({ notebook }: MergedSides): number => placesBetween(notebook, chosen.notebook, chosen).length;
  return results.reduce((best, each) => (distance(each) < distance(best) ? each : best), blend);
}

/**
 * Where two results differ, one has the chosen file's version and one its twin's. Seen from that twin, the first is an
 * edit and the second is none, so a merge takes the chosen file's version in each such place.
 */
function blendOf(ours: MergedSides, theirs: MergedSides, twin: Side): MergedSides {
  if (sameTyping(ours.notebook, theirs.notebook)) return ours;
  return { ...ours, notebook: mergeNotebooks(twin.notebook, ours.notebook, theirs.notebook, "ours").notebook };
}

function mergedAs(merge: Merge, meantIt: (side: Side) => boolean, wins: (side: Side) => boolean): MergedSides {
  const { account, sides, doubts } = merge;
  const stale = [...doubts].filter(([side]) => !meantIt(side));
  return mergeSides(sides, account.base, new Map([...account.behind, ...stale]), wins);
}

function unlessConflict({ notebook, clashes }: MergedSides): Inputs | Stop {
  return clashes.length > 0 ? { kind: "conflict", clashes } : take({ notebook });
}

// The other strategies, and files that have no base.

/** `text` and `ipynb` always take that side, and refuse to overwrite an edit that only another file holds. */
function bySources(sources: Sides, merges: Merges, facts: Facts): Inputs | Stop {
  const { prefer, strategy } = facts.policy;
  const [{ sides, account }] = merges;
  const follower = sides.find((side) => !sources.includes(side));
  if (prefer === strategy) return take(newest(sources));
  if (!follower) return byEvidence(merges, facts);

  const wins = (side: Side): boolean => isPreferred(side, prefer);
  const own = sources.length > 1 ? mergeSides(sources, account.base, new Map(), wins) : undefined;
  if (own?.clashes.length) return { kind: "conflict", clashes: own.clashes };
  const isSources = ({ notebook, clashes }: MergedSides): boolean =>
    clashes.length === 0 && (own ? sameTyping(own.notebook, notebook) : holds(sources[0], notebook));
  const results = merges.map((merge) =>
    mergedAs(
      merge,
      (side) => sources.includes(side),
      () => false,
    ),
  );
  return results.every(isSources) ? take(results[0] as MergedSides) : { kind: "unsynced-edit", side: follower };
}

function* withoutBase({ policy }: Facts, sides: Sides): Deciding<Inputs | Stop> {
  const latest = newest(sides);
  const sources = preferred(sides, policy.strategy);
  if (sources) {
    const isAllowed = policy.prefer === policy.strategy || newest(sources).notebook === latest.notebook;
    return isAllowed ? take(newest(sources)) : { kind: "unsynced-edit", side: latest };
  }
  const chosen = preferred(sides, policy.prefer);
  if (chosen) return take(newest(chosen));
  if (policy.withoutBase === "newest" && !(yield* isAsCommitted(latest))) {
    return take(latest, { kind: "newest-taken", side: latest });
  }
  return { kind: "no-base", isShallow: yield* need("isShallow") };
}

/** Such a file has the time of its checkout, which says nothing about its content. */
function* isAsCommitted(side: Side): Deciding<boolean> {
  return side.inGit.head !== undefined && !isStaged(side) && (yield* evidence.readsAsStaged(side));
}
