import type { Notebook } from "../notebook/model.ts";
import { sameInputs } from "../merge/changes.ts";
import { agrees } from "../twin/text-form.ts";
import { type Base, chooseBase, type GitBase } from "./base.ts";
import { sameSources } from "./marks.ts";
import { type Clash, lifted, mergeSides } from "./merge-sides.ts";
import type { Carry, SyncRecord } from "./record.ts";
import { emptiedSide, markedSide } from "./refusals.ts";
import { checkedOut, lostCarries } from "./rollback.ts";
import { areInStep, isPreferred, newest, type Side, type Sides } from "./side.ts";
import type { Strategy } from "./strategies.ts";

export interface PairVersions {
  readonly sides: Sides;
  readonly record: SyncRecord | undefined;
  readonly git: GitBase | undefined;
  /** By role, what `git restore` would have made of a file that lacks a carried edit. */
  readonly restorable?: ReadonlyMap<string, Notebook>;
}

export interface Policy {
  readonly strategy: Strategy;
  readonly prefer?: string | undefined;
  /** What to do when the files never agreed, as far as anyone knows. */
  readonly withoutBase: "newest" | "ask";
  /** The roles of files that are taken as they are, even if they have lost an edit that was carried to them. */
  readonly asTheyAre?: readonly string[] | undefined;
}

export interface Merged {
  readonly kind: "merged";
  readonly notebook: Notebook;
  readonly base?: Base | undefined;
  /** The file that was taken for want of a base, because it is the newest. */
  readonly guessed?: Side | undefined;
  /** Files that had lost an edit, and get it again. */
  readonly carriedAgain?: readonly Side[];
  /** Writes that were lost from files taken as they are. */
  readonly stillLost?: readonly Carry[];
  /** Files that `--prefer` or the strategy overruled or confirmed, so that their earlier writes no longer matter. */
  readonly decided?: readonly Side[];
  /** Whether `--prefer` settled a conflict. */
  readonly isOverruled?: boolean | undefined;
}

export type Stop =
  | { readonly kind: "conflict"; readonly clashes: readonly Clash[] }
  | { readonly kind: "no-base" }
  | { readonly kind: "two-bases" }
  | { readonly kind: "rolled-back" | "emptied" | "markers" | "unsynced-edit"; readonly side: Side };

export type Reconciled = { readonly kind: "in-step"; readonly notebook: Notebook } | Merged | Stop;

/** The inputs that all files of a pair should have, or the reason why nbpair cannot know. */
export function reconcile(versions: PairVersions, policy: Policy): Reconciled {
  const { sides, record, git } = versions;
  if (areInStep(sides)) return { kind: "in-step", notebook: sides[0].notebook };
  const base = chooseBase(sides, record, git);
  const emptied = emptiedSide(sides, base?.notebook);
  if (emptied) return { kind: "emptied", side: emptied };
  const marked = markedSide(sides, base?.notebook);
  if (marked) return { kind: "markers", side: marked };

  const { strategy, prefer } = policy;
  if (strategy === "timestamp") return { kind: "merged", notebook: newest(sides).notebook, decided: sides };
  const [first, ...others] = sides.filter((side) => isPreferred(side, strategy));
  const sources: Sides | undefined = first && [first, ...others];
  if (sources && prefer === strategy) return { kind: "merged", notebook: newest(sources).notebook, decided: sides };
  if (!base) return withoutBase(sides, sources, policy);
  const merged = threeWay(versions, base, sources ? { ...policy, prefer: undefined } : policy, sources);
  if (!sources) return merged;

  const follower = sides.find((side) => !sources.includes(side));
  if (!follower || merged.kind === "rolled-back") return follower ? { kind: "unsynced-edit", side: follower } : merged;
  const own = sources.length > 1 ? mergeSides(sources, base.notebook, [], prefer) : undefined;
  if (own?.clashes.length) return { kind: "conflict", clashes: own.clashes };
  const isOwn = (notebook: Notebook): boolean =>
    own
      ? sameSources(own.notebook, notebook)
      : sources[0].text
        ? agrees(notebook, sources[0].text)
        : sameInputs(notebook, sources[0].notebook);
  return merged.kind === "merged" && isOwn(merged.notebook) ? merged : { kind: "unsynced-edit", side: follower };
}

function withoutBase(sides: Sides, sources: Sides | undefined, { prefer, withoutBase }: Policy): Reconciled {
  const latest = newest(sides);
  if (sources) {
    const { notebook } = newest(sources);
    return latest.notebook === notebook ? { kind: "merged", notebook } : { kind: "unsynced-edit", side: latest };
  }
  const [first, ...others] = sides.filter((side) => isPreferred(side, prefer));
  if (first) return { kind: "merged", notebook: newest([first, ...others]).notebook, decided: sides };
  return withoutBase === "ask" ? { kind: "no-base" } : { kind: "merged", notebook: latest.notebook, guessed: latest };
}

function threeWay(
  { sides, record, restorable }: PairVersions,
  base: Base,
  policy: Policy,
  sources: Sides | undefined,
): Merged | Stop {
  const { prefer, asTheyAre = [] } = policy;
  const [again, stillLost]: [Carry[], Carry[]] = [[], []];
  const [carriedAgain, decided]: [Side[], Side[]] = [[], []];
  const watched = [...(record?.carries ?? []), ...(base.isNew ? checkedOut(record, sides, base.notebook) : [])];
  for (const side of sides) {
    const carries = watched.filter(({ to }) => to === side.role);
    if (carries.length === 0 || sameInputs(side.notebook, base.notebook)) continue;
    const inIndex = restorable?.get(side.role);
    const now = side.text ? { ...side.notebook, origin: undefined } : side.notebook;
    const lost = lostCarries(carries, base.notebook, now, inIndex);
    if (lost.length === 0 || isLostEverywhere(lost, sides, base.notebook, inIndex)) continue;
    if (asTheyAre.includes(side.role)) stillLost.push(...lost);
    else if (isPreferred(side, prefer) || sources?.includes(side)) decided.push(side);
    else if (prefer !== undefined || sources || wasNotMeant(side, sides)) {
      again.push(...lost);
      carriedAgain.push(side);
    } else return { kind: "rolled-back", side };
  }

  const { notebook, clashes, isOverruled } = mergeSides(sides, base.notebook, again, prefer);
  if (base.rival && !sameSources(mergeSides(sides, base.rival, again, prefer).notebook, notebook)) {
    const preferred = sides.find((side) => isPreferred(side, prefer));
    return preferred ? { kind: "merged", notebook: preferred.notebook, decided: sides } : { kind: "two-bases" };
  }
  // A file whose own edits stand in the way of the lost one was probably not rolled back at all.
  if (clashes.length > 0 && carriedAgain[0] && prefer === undefined)
    return { kind: "rolled-back", side: carriedAgain[0] };
  if (clashes.length > 0) return { kind: "conflict", clashes };
  return { kind: "merged", notebook, base, carriedAgain, stillLost, decided, isOverruled };
}

/** An edit that its source has lost too, as after `git restore` of the whole pair, is no longer wanted. */
function isLostEverywhere(lost: readonly Carry[], sides: Sides, base: Notebook, restorable?: Notebook): boolean {
  return sides.every(
    (side) => lostCarries(lost, base, { ...lifted(side, base), origin: undefined }, restorable).length === lost.length,
  );
}

/** Jupyter saves a notebook unasked, so a newer notebook proves nothing about its text; a newer text is the user's work. */
function wasNotMeant(side: Side, sides: Sides): boolean {
  return !side.text && sides.some(({ modified }) => modified > side.modified);
}
