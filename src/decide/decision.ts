// What the rules answer. Nothing changes a decision afterwards: the pipeline words it, and carries it out.
import type { Conflict } from "../merge/merge.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Problem } from "../notebook/problem.ts";
import type { Bytes, Draft, Wait } from "./facts.ts";
import type { Clash } from "./merge-sides.ts";
import type { SyncRecord } from "./record.ts";
import type { ResultsChange } from "./results.ts";
import type { FileFacts, Side } from "./side.ts";
import type { ForTab } from "./tab-terms.ts";
import type { ForTextTab } from "./text-tab-terms.ts";

export interface Decision {
  /** The files as they were compared. */
  readonly sides: readonly Side[];
  /** The pair's inputs and outputs, before the run's transforms and after them. */
  readonly synced?: Notebook | undefined;
  readonly draft?: Draft | undefined;
  readonly writes: readonly Write[];
  /** Files that lack something, and are left so. */
  readonly heldBack: readonly Write[];
  /** Which file is given the other's time, so that the notebook is not the newer. */
  readonly dating?: "texts" | "notebook" | undefined;
  /** To be stored before the writes, for a run that is cut off between them. */
  readonly recordMeanwhile?: SyncRecord | undefined;
  /** To be stored after the writes. Undefined leaves the record as it is. */
  readonly record?: SyncRecord | undefined;
  /** For the store of results, before the writes. */
  readonly results?: ResultsChange | undefined;
  readonly remarks: readonly Remark[];

  /** Why the pair is not synced. */
  readonly stop?: Stop | undefined;
  /** Nothing is decided until this is over. */
  readonly wait?: Wait | undefined;
  /** For a commit. */
  readonly verdict?: Verdict | undefined;
  /** For a tab. */
  readonly tab?: ForTab | undefined;
  readonly textTab?: ForTextTab | undefined;
  /** For a move: the new path and role of each file, also of one that is missing. */
  readonly moves?: readonly { readonly file: FileFacts; readonly to: string; readonly role: string }[] | undefined;
}

export const NOTHING: Decision = { sides: [], writes: [], heldBack: [], remarks: [] };

export interface Write {
  readonly file: FileFacts;
  /** Undefined if the file is made from nothing. */
  readonly side: Side | undefined;
  readonly bytes: Bytes;
}

/** The two answers differ in just these places. "Ours" is what stands there if the user chooses `side`. */
export interface Question {
  /** `rolled-back`: `side` may never have meant it. `two-bases`: what git did leaves open which file was edited. */
  readonly kind: "rolled-back" | "two-bases";
  readonly side: Side;
  readonly other: Side;
  readonly places: readonly Conflict[];
}

export type Stop =
  | Question
  | { readonly kind: "conflict"; readonly clashes: readonly Clash[] }
  | { readonly kind: "no-base"; readonly isShallow: boolean }
  | { readonly kind: "emptied" | "markers" | "unsynced-edit"; readonly side: Side }
  /** An open quote or fence, or a line above the header, has changed the meaning of other lines of a text. */
  | { readonly kind: "trap"; readonly side: Side; readonly trap: Finding }
  | { readonly kind: "unreadable"; readonly file: FileFacts; readonly problem: Problem }
  /** git would refuse to add a file that was written outside a sparse checkout. */
  | { readonly kind: "not-checked-out"; readonly files: readonly FileFacts[] }
  /** A move would overwrite this path. */
  | { readonly kind: "taken"; readonly path: string };

/** Something that the user should hear of, though it fails nothing. */
export type Remark =
  | { readonly kind: "newest-taken" | "pairing-restored"; readonly side: Side }
  /** A missing twin that git has removed, and one that has disappeared under a watcher's eyes. */
  | { readonly kind: "left-over" | "vanished"; readonly file: FileFacts }
  /** A file that is out of step and left so, since git or `nbpair undo` has put it there. */
  | { readonly kind: "committed-apart" | "undone"; readonly file: FileFacts }
  /** A stop that concerns only a git-ignored twin, in a commit. */
  | { readonly kind: "passed-over"; readonly stop: Stop; readonly sides: readonly Side[] };

/** A commit passes if its verdict asks for nothing, and the decision has no stop. */
export interface Verdict {
  readonly faults: readonly Fault[];
  readonly toAdd: readonly FileFacts[];
}

export interface Fault {
  readonly file: FileFacts;
  /**
   * - `overlooked`: it has changes, and git was told not to look at it.
   * - `hidden`, `seems-hidden`, `writes-dropped`: the pair needs mending, which cannot be done from inside the runner.
   * - `gone`: it is staged, and missing from the work tree.
   */
  readonly kind: "untracked" | "unstaged" | "overlooked" | "hidden" | "seems-hidden" | "writes-dropped" | "gone";
}
