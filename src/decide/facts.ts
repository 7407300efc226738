// All that is known about a pair. The pipeline gathers it; nothing in this folder asks the disk, git or the clock.
import type { Dialect } from "../formats/format.ts";
import type { Finding } from "../notebook/finding.ts";
import type { JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import type { ByRole, SyncRecord } from "./record.ts";
import type { KeptResults } from "./results.ts";
import type { Content, FileFacts, Sides } from "./side.ts";
import type { Strategy } from "./strategies.ts";

export interface Policy {
  readonly strategy: Strategy;
  /** `text`, `ipynb` or a twin's ending: the user's answer to a conflict or a question. */
  readonly prefer?: string | undefined;
  /** What to do when the files never agreed, as far as anyone knows. */
  readonly withoutBase: "newest" | "ask";
  /** `create all` is for a run that sets the pairing, and so makes also a twin that git has removed. */
  readonly missingTwins: "create" | "create all" | "leave";
  /** Whether a text is to be no older than its notebook, as Jupytext's Jupyter extension demands. */
  readonly datesTexts: boolean;
}

export interface Facts {
  readonly policy: Policy;
  /** The .ipynb comes first. A notebook that is worked on alone is a pair of one. */
  readonly files: readonly [FileFacts, ...FileFacts[]];
  /** Whether the user asked for this very pair by the name of a file. */
  readonly isNamed: boolean;
  /** Whether nothing but a text's header pairs the files. */
  readonly isPairedByText: boolean;
  readonly record: SyncRecord | undefined;
  /** Whether the files had other names when the record was made. */
  readonly isRenamed: boolean;
  /** The ids of the latest stashes. */
  readonly stashes: readonly string[];
}

/** The files of a pair as git held them at one time, by role. One that cannot be read is left out. */
export type Snapshot = ReadonlyMap<string, Content>;

/** A state in which the files agreed, and which git holds. */
export interface GitState {
  readonly blobs: ByRole;
  readonly agreed: Notebook;
  /** The format options of the config that git holds with the files, if they agree only under those. */
  readonly formerConfig?: JsonObject | undefined;
}

/** A file's bytes, whole or in runs. */
export type Bytes = Uint8Array | readonly Uint8Array[];

export interface DraftRequest {
  readonly notebook: Notebook;
  /** The files to print, and those of them that exist. */
  readonly files: readonly FileFacts[];
  readonly sides: Sides;
  /** Which version of the files is to be edited. */
  readonly of: "work tree" | "index";
  readonly transforms: "all" | "those of inputs" | "none";
}

/** A notebook after the run's transforms, printed for each file of its pair. */
export interface Draft {
  readonly notebook: Notebook;
  /** By role, for the files that would change. */
  readonly bytes: ReadonlyMap<string, Bytes>;
  /** What the transforms did, as in "formatted", and what they have to say. */
  readonly did: readonly string[];
  readonly findings: readonly Finding[];
  /** Whether stripping was among the transforms, whether or not it found anything to remove. */
  readonly strips: boolean;
  /** By role, the format of each text. */
  readonly dialects: ReadonlyMap<string, Dialect>;
}

/** Someone else is at work on the files. */
export interface Wait {
  /** Follows "waiting for". */
  readonly what: string;
  /** Costs a few looks at the disk and no process, so it can be asked often. */
  isOver(): boolean;
}

/** Facts that cost a process, a search or a formatter's run. They are looked up only when a rule needs them. */
export interface DearFacts {
  draft(request: DraftRequest): Draft;
  /** One file's bytes with this notebook in it, if they would change. */
  printed(role: string, notebook: Notebook): Bytes | undefined;
  keptResults(): KeptResults;

  snapshot(blobs: ByRole): Snapshot;
  /** HEAD's files, under the names that they had before a staged rename. */
  head(): Snapshot;
  /** The index's state if these files agree in it, else HEAD's, else that of the nearest earlier commit. */
  agreedInGit(sides: Sides): GitState | undefined;
  /** HEAD's version of a text, if the commit that wrote it had other format options in its config. */
  underFormerConfig(role: string): Omit<GitState, "blobs"> | undefined;
  /** The blobs of the commits that HEAD has been on since the last sync, latest first, and once for each time. */
  recentCommits(): readonly ByRole[];
  /** The blobs of a stash, and those of the commit that it was made on. */
  stash(id: string): Readonly<Record<"stashed" | "parent", ByRole>>;
  /** The blobs that the files last had in a commit of any branch. */
  lastCommitted(): ByRole;
  /** Whether the file is byte for byte this blob. */
  isBlob(role: string, blob: string | undefined): boolean;
  /** Whether `git add` would change the index, with filters and line-end settings applied. */
  hasUnstagedChanges(role: string): boolean;
  /** True also for a file outside the repository, and false for one that is tracked. */
  isIgnored(role: string): boolean;
  isShallow(): boolean;
  /** The full name of the branch that is checked out, else the commit. Undefined in the middle of a rebase. */
  branch(): string | undefined;
  /** Whether this branch or commit is where HEAD is. */
  isAtHead(branch: string): boolean;
  /** Whether git tracks any of the files, also of a notebook that has no twin. */
  isInRepository(): boolean;
  /** Whether a merge or the like has stopped for the user, who may abort it. */
  isMerging(): boolean;

  /** For a file or folder that has changed only a moment ago. */
  writerOf(path: string, what: "file" | "its folder"): Wait | undefined;
  /** For a rebase or the like, in whose middle the tracked files are in a passing state. */
  unfinishedSeries(): Wait | undefined;
  /** For git or a hook runner that is changing the work tree at this moment. */
  gitAtWork(): Wait | undefined;
  /** Whether a config file was saved after git last wrote the index. */
  hasNewConfig(): boolean;
  /** If the latest run was an undo in this pair: when it made its last write. */
  undoneAt(): number | undefined;
  /** The records of pairs that have lost their files. */
  orphanedRecords(): readonly SyncRecord[];
}

export type Need = {
  [Name in keyof DearFacts]: { readonly fact: Name; readonly about: Parameters<DearFacts[Name]> };
}[keyof DearFacts];

/** A rule at work. It yields each dear fact that it needs, and is resumed with the answer. */
export type Deciding<Result> = Generator<Need, Result, unknown>;

export function* need<Name extends keyof DearFacts>(
  fact: Name,
  ...about: Parameters<DearFacts[Name]>
): Deciding<ReturnType<DearFacts[Name]>> {
  return (yield { fact, about } as Need) as ReturnType<DearFacts[Name]>;
}

/** `filter`, for a test that needs dear facts. */
export function* those<Item>(items: readonly Item[], test: (item: Item) => Deciding<boolean>): Deciding<Item[]> {
  const passed: Item[] = [];
  for (const item of items) if (yield* test(item)) passed.push(item);
  return passed;
}

/** The file as the index holds it. */
export function* stagedVersionOf({ role, inGit: { index } }: FileFacts): Deciding<Content | undefined> {
  return index === undefined ? undefined : (yield* need("snapshot", { [role]: index })).get(role);
}
