// A plain sync. Every other occasion starts from what this proposes, and says which of its writes are made.
import { objectField, stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { withTextsAsCommitted } from "./as-written.ts";
import { type Decision, NOTHING, type Remark, type Stop, type Write } from "./decision.ts";
import { type Deciding, type Draft, type DraftRequest, type Facts, need } from "./facts.ts";
import { removedTwins } from "./missing.ts";
import { resultsAfter, withOutputs } from "./outputs.ts";
import { type Account, type Editors, type Inputs, reconcile } from "./reconcile.ts";
import { conflictsIn, hasOwnConflict, unreadable } from "./refusals.ts";
import { recordAfter, recordAfterStop } from "./remember.ts";
import type { ResultsChange } from "./results.ts";
import { areInStep, type FileFacts, isStaged, type Side, type Sides, sidesOf } from "./side.ts";
import { isToRebuild, withOutputsFromIndex } from "./unmerged.ts";

interface Agreed {
  readonly stop?: undefined;
  readonly facts: Facts;
  readonly sides: Sides;
  readonly account: Account | undefined;
  /** Before the run's transforms. */
  readonly synced: Notebook;
  readonly results: ResultsChange | undefined;
  readonly remarks: readonly Remark[];
}

export interface Synced extends Agreed {
  readonly draft: Draft;
  /** The writes that would bring all files in step. */
  readonly due: readonly Write[];
  /** The missing twins that are not to come back. */
  readonly removed: readonly FileFacts[];
}

export interface Stopped {
  readonly stop: Stop;
  readonly facts: Facts;
  readonly sides: readonly Side[];
  /** Given if an editor has said what it loaded, which later runs must know too. */
  readonly account?: Account | undefined;
}

export type Proposal = Synced | Stopped;

export interface Terms extends Editors {
  readonly transforms: DraftRequest["transforms"];
}

function* agree(facts: Facts, terms: Editors): Deciding<Agreed | Stopped> {
  const compared = (yield* isToRebuild(facts)) ? facts.files.slice(1) : facts.files;
  const broken = compared.find(({ trouble }) => trouble);
  const found = broken ? undefined : sidesOf(compared);
  if (!found) return { stop: unreadable(broken ?? facts.files[0]), facts, sides: [] };
  const sides = yield* withTextsAsCommitted(found, facts);
  if (yield* hasLoneConflict(facts, sides)) return { stop: { kind: "markers", side: sides[0] }, facts, sides };

  const { outcome, account } = yield* reconcile(facts, sides, terms);
  if (outcome.kind !== "agreed")
    return { stop: outcome, facts, sides, account: terms.loaded?.size ? account : undefined };
  const { notebook, remarks } = withPairingKept(outcome, facts, sides);
  const inputs = yield* withOutputsFromIndex(notebook, facts, sides);
  return { facts, sides, account, remarks, ...(yield* withOutputs(inputs, facts, sides)) };
}

export function* propose(facts: Facts, terms: Terms): Deciding<Proposal> {
  const agreed = yield* agree(facts, terms);
  if (agreed.stop) return agreed;
  const { sides, synced, remarks } = agreed;
  const removed = yield* removedTwins(facts, sides);
  const files = facts.files.filter((file) => !removed.includes(file));
  const draft = yield* need("draft", { notebook: synced, files, sides, of: "work tree", transforms: terms.transforms });
  const due = files.flatMap((file) => {
    const bytes = draft.bytes.get(file.role);
    return bytes ? [{ file, side: sides.find(({ role }) => role === file.role), bytes }] : [];
  });
  const leftOut = due.map(({ file }) => file).filter(({ readFrom }) => readFrom === "index");
  if (leftOut.length > 0) return { stop: { kind: "not-checked-out", files: leftOut }, facts, sides };

  const leftOver = removed.map((file): Remark => ({ kind: "left-over", file }));
  return { ...agreed, draft, due, removed, remarks: [...leftOver, ...(due.length > 0 ? remarks : [])] };
}

/** Texts that agree, with no notebook to compare them with, show git's markers by having more of them than HEAD has. */
function* hasLoneConflict({ files }: Facts, sides: Sides): Deciding<boolean> {
  const [{ text, role }] = sides;
  if (!text || files.length === 1 || !areInStep(sides) || conflictsIn(text) === 0) return false;
  return hasOwnConflict(text, [(yield* need("head")).get(role)]);
}

/** Some editors save a notebook without the metadata that they do not know. That does not unpair it. */
function withPairingKept(inputs: Inputs, { isPairedByText }: Facts, sides: Sides): Inputs {
  const pairingOf = ({ metadata }: Notebook): string | undefined => stringField(metadata, "jupytext", "formats");
  const stating = sides.find(({ notebook }) => pairingOf(notebook) !== undefined);
  const { notebook, remarks } = inputs;
  if (!isPairedByText || !stating || pairingOf(notebook) !== undefined) return inputs;
  const jupytext = {
    ...objectField(stating.notebook.metadata, "jupytext"),
    ...objectField(notebook.metadata, "jupytext"),
  };
  return {
    kind: "agreed",
    notebook: { ...notebook, metadata: { ...notebook.metadata, jupytext } },
    remarks: [...remarks, { kind: "pairing-restored", side: sides[0] }],
  };
}

export function* onRead(facts: Facts): Deciding<Decision> {
  const agreed = yield* agree(facts, {});
  return agreed.stop ? stopped(agreed) : { ...NOTHING, sides: agreed.sides, synced: agreed.synced };
}

export function* onSync(facts: Facts): Deciding<Decision> {
  const proposal = yield* propose(facts, { transforms: "all" });
  if (proposal.stop) return stopped(proposal);
  const isWanted = ({ file }: Write): boolean => !!file.onDisk || facts.policy.missingTwins !== "leave";
  return yield* writing(proposal.due.filter(isWanted), proposal);
}

export function stopped({ stop, facts, sides, account }: Stopped): Decision {
  return { ...NOTHING, sides, stop, record: account && recordAfterStop(facts, sides, account) };
}

/** The decision to make these of the writes that are due, and to hold the others back. */
export function* writing(writes: readonly Write[], proposal: Synced): Deciding<Decision> {
  const { facts, sides, synced, draft, due, removed, remarks } = proposal;
  const heldBack = due.filter((write) => !writes.includes(write));
  const results = heldBack.some(({ file }) => file.kind === "ipynb") ? undefined : resultsAfter(draft, proposal);
  const dating = yield* datingAfter(writes, facts);
  const decision = { sides, synced, draft, writes, heldBack, results, remarks, dating };

  // A pair that has lost a file, or that is just left as it is, has agreed on nothing new.
  const isApart = removed.length > 0 || (heldBack.length > 0 && writes.length === 0);
  if (facts.files.length === 1 || isApart) return decision;
  const replacesSeveral = writes.filter(({ file }) => file.onDisk).length > 1;
  return {
    ...decision,
    recordMeanwhile: replacesSeveral ? recordAfter([], proposal) : undefined,
    record: recordAfter(writes, proposal),
  };
}

/** `git merge --abort` refuses a staged file whose time has changed, so during a merge the notebook is dated back. */
function* datingAfter(writes: readonly Write[], { policy, files }: Facts): Deciding<Decision["dating"]> {
  if (!policy.datesTexts || files.length === 1 || !writes.some(({ file }) => file.kind === "ipynb")) return undefined;
  const unwritten = files.filter((file) => !writes.some((write) => write.file === file));
  const isInGitsWay = unwritten.some((file) => isStaged(file) && file.inGit.cached?.times === "current");
  return isInGitsWay && (yield* need("isMerging")) ? "notebook" : "texts";
}
