// All that is known about a pair. The pipeline gathers it; nothing in this folder asks the disk, git or the clock.
import type { Notebook } from "../notebook/model.ts";
import type { ByRole, SyncRecord } from "./record.ts";
import type { Content, Sides } from "./side.ts";
import type { Strategy } from "./strategies.ts";

export interface Policy {
  readonly strategy: Strategy;
  /** `text`, `ipynb` or a twin's ending: the user's answer to a conflict or a question. */
  readonly prefer?: string | undefined;
  /** The role of a file that is taken to have meant whatever it took back. */
  readonly meant?: string | undefined;
  /** What to do when the files never agreed, as far as anyone knows. */
  readonly withoutBase: "newest" | "ask";
  /** By role, the version that an editor says it loaded before it saved the file. */
  readonly loaded?: ReadonlyMap<string, Content> | undefined;
}

export interface Facts {
  readonly policy: Policy;
  readonly sides: Sides;
  /** The roles of the twins that do not exist, and that git would track. */
  readonly missing: readonly string[];
  /** Whether the user asked for this very pair by the name of a file. */
  readonly isNamed: boolean;
  /** False for a notebook that is worked on alone. */
  readonly isPaired: boolean;
  /** Whether nothing but a text's header pairs the files. */
  readonly isPairedByText: boolean;
  readonly record: SyncRecord | undefined;
  /** The blobs that the index and HEAD hold. */
  readonly index: ByRole;
  readonly head: ByRole;
  /** The ids of the stashes, latest first. */
  readonly stashes: readonly string[];
  /** For a notebook that is missing or unmerged: its versions in the index, which hold its outputs. */
  readonly notebooksInIndex: readonly Notebook[];
  readonly lookedUp: Partial<DearFacts>;
}

/** The files of a pair as git held them at one time, by role. */
export type Snapshot = ReadonlyMap<string, Content>;

export interface GitState {
  readonly from: "index" | "HEAD" | "history";
  readonly blobs: ByRole;
  /** Undefined if the files did not agree in this state. */
  readonly agreed: Notebook | undefined;
}

export interface Commit {
  readonly blobs: ByRole;
  readonly files: Snapshot;
}

/** Facts that cost a question to git, and are looked up only when a rule needs them. */
export interface DearFacts {
  /** The index, HEAD and earlier commits, as far as the first in which the files agreed. */
  readonly states: readonly GitState[];
  readonly index: Snapshot;
  readonly head: Snapshot;
  /** HEAD when the record was made. For a pair that was new or renamed then, the index stands in. */
  readonly headOfRecord: Snapshot;
  /** The commits that HEAD has been on of late, latest first. One that it came back to is listed again. */
  readonly recentCommits: readonly Commit[];
  /** The missing twins, as the latest commit of any branch that has them holds them. */
  readonly lastCommitted: Snapshot;
}

/** Leaves the rules from any depth, so that each reads as if all facts were there. `decide` turns it into a value. */
export class Needs extends Error {
  readonly kind = "needs";
  readonly fact: keyof DearFacts;

  constructor(fact: keyof DearFacts) {
    super(fact);
    this.fact = fact;
  }
}

export function need<Name extends keyof DearFacts>({ lookedUp }: Facts, name: Name): DearFacts[Name] {
  const fact = lookedUp[name];
  if (fact === undefined) throw new Needs(name);
  return fact;
}
