// The hook's verdict on a pair. The commit is the index, so a pair is judged on what is staged, and mended in the work
// tree.
import { type Decision, type Fault, NOTHING, type Remark, type Verdict, type Write } from "./decision.ts";
import { mayBeWrittenByGit } from "./evidence.ts";
import { type Deciding, type Draft, type Facts, need, those } from "./facts.ts";
import { latestState, stateGivenTo } from "./record.ts";
import { areInStep, blobsOf, type FileFacts, isStaged, isTracked, readsAs, sidesOf } from "./side.ts";
import { type Proposal, propose, stopped, type Synced, type Terms, writing } from "./sync.ts";

/** What git and the hook's runner say of the commit. Files are given by role. */
export interface Commit {
  readonly kind: "commit";
  /** The runner has put unstaged changes of these aside, and will apply them again as a patch. */
  readonly hidden: readonly string[];
  /** git was told not to look at these in the work tree. */
  readonly overlooked: readonly string[];
  /** Whether the runner takes back all writes of a hook that fails, as lint-staged does. */
  readonly dropsWrites: boolean;
}

/** The files that the commit needs, which are all but the git-ignored ones. */
interface Asked {
  readonly files: readonly FileFacts[];
  /** Those whose bytes in the work tree are not the index's, be it only for a filter or for line ends. */
  readonly differing: readonly FileFacts[];
  readonly hidden: readonly FileFacts[];
  /** False for a notebook that is worked on alone, which git need not track. */
  readonly isPaired: boolean;
}

export function* onCommit(facts: Facts, commit: Commit): Deciding<Decision> {
  const ignored = yield* those(facts.files, ({ role }) => need("isIgnored", role));
  const files = facts.files.filter((file) => !ignored.includes(file));
  if (files.length === 0) return passing(undefined);
  const blobs = yield* those(files, ({ role, inGit }) => need("isBlob", role, inGit.index));
  const differing = files.filter((file) => !blobs.includes(file));
  const asked = {
    files,
    differing,
    hidden: yield* hiddenAmong(files, facts, commit),
    isPaired: facts.files.length > 1,
  };
  // Outputs that no commit will hold are neither stripped nor guarded.
  const transforms = ignored.length > 0 && files.every(({ kind }) => kind === "text") ? "those of inputs" : "all";

  const isApart = files.some(isStaged) && differing.length + asked.hidden.length > 0;
  const staged = isApart ? yield* draftIfStagedPasses(files, transforms) : undefined;
  if (!staged) {
    // Writing a staged file anew from its twin, and adding that, would erase what is staged.
    const gone = files.filter((file) => isTracked(file) && isStaged(file) && !file.onDisk && file.readFrom !== "index");
    if (gone.length > 0)
      return refusing(
        gone.map((file) => ({ kind: "gone", file })),
        [],
      );
    return yield* mending(yield* withIgnoredTwins(facts, files, { transforms }), asked, commit);
  }

  // What is staged passes, so all that is left is to bring in an ignored twin's edits.
  if (ignored.length === 0 || files.some(({ onDisk }) => !onDisk)) return passing(staged);
  const course = yield* withIgnoredTwins(facts, files, { transforms: "none" });
  const { stop } = course.proposal;
  if (stop && stop.kind !== "conflict") return passing(staged);
  return yield* mending(course, { ...asked, differing: [] }, commit);
}

const passing = (draft: Draft | undefined): Decision => ({ ...NOTHING, draft, verdict: { faults: [], toAdd: [] } });
const refusing = (faults: Verdict["faults"], toAdd: Verdict["toAdd"]): Decision => ({
  ...NOTHING,
  verdict: { faults, toAdd },
});

/** Undefined unless the pair is whole, in step and formatted in the index. */
function* draftIfStagedPasses(
  files: readonly FileFacts[],
  transforms: Terms["transforms"],
): Deciding<Draft | undefined> {
  const inIndex = yield* need("snapshot", blobsOf(files, "index"));
  const staged = files.map((file) => ({ ...file, content: inIndex.get(file.role), trouble: undefined }));
  const sides = sidesOf(staged);
  if (sides?.length !== files.length || !areInStep(sides)) return undefined;
  const draft = yield* need("draft", { notebook: sides[0].notebook, files: staged, sides, of: "index", transforms });
  const isQuiet = draft.findings.every(({ severity }) => severity === "info" || severity === "warning");
  return draft.bytes.size === 0 && isQuiet ? draft : undefined;
}

// Hidden changes.

/** A runner's patch names them. Where no patch is found, the files may give the sign. */
function* hiddenAmong(files: readonly FileFacts[], facts: Facts, commit: Commit): Deciding<FileFacts[]> {
  const named = files.filter(({ role }) => commit.hidden.includes(role));
  const reset = files.filter((file) => !named.includes(file) && isBackAtIndex(file, facts));
  if (reset.length === 0) return named;
  // Some runners hide all unstaged changes, and the others those of files that are partly staged.
  const unstaged = yield* those(files.filter(isTracked), ({ role }) => need("hasUnstagedChanges", role));
  return [...named, ...reset.filter((file) => !unstaged.includes(file) && (isStaged(file) || unstaged.length === 0))];
}

/** git has replaced a file that was last seen with other inputs, and the index is as it was then. */
function isBackAtIndex(file: FileFacts, { record }: Facts): boolean {
  if (!record || file.inGit.index === undefined || file.inGit.index !== record.files[file.role]?.index) return false;
  return mayBeWrittenByGit(file, record) && !!file.content && !readsAs(stateGivenTo(file, record), file.content);
}

/** What is left to see of a hidden file may lack edits that were synced, unless there are none since HEAD. */
function* mayHideSyncedEdit(hidden: readonly FileFacts[], { record }: Facts): Deciding<boolean> {
  if (!record) return false;
  const synced = latestState(record);
  const head = yield* need("head");
  return hidden.some(({ role, content }) => !readsAs(synced, content) && !readsAs(synced, head.get(role)));
}

// Git-ignored twins. One is never asked for and never fails the hook by itself, but its edits belong in the commit.

interface Course {
  readonly proposal: Proposal;
  readonly writes: readonly Write[];
  readonly warnings: readonly Remark[];
  /** Whether the proposal is for the asked files alone, and so is nothing to record. */
  readonly isPartial?: boolean;
}

function* withIgnoredTwins(facts: Facts, asked: readonly FileFacts[], terms: Terms): Deciding<Course> {
  const isAsked = ({ role }: FileFacts): boolean => asked.some((file) => file.role === role);
  const proposal = yield* propose(facts, terms);
  const { stop, sides } = proposal;
  if (!stop) {
    const writes = yield* those(proposal.due, function* (write) {
      return isAsked(write.file) || (yield* isPlainlyBehind(write));
    });
    return { proposal, writes, warnings: [] };
  }

  const [first, ...others] = asked;
  if (!first || asked.length === facts.files.length || stop.kind === "conflict")
    return { proposal, writes: [], warnings: [] };
  const warnings: Remark[] = [{ kind: "passed-over", stop, sides }];
  if (stop.kind === "rolled-back" && isAsked(stop.side)) {
    // The commit is as the user left it. The twin keeps its edit, and `sync` will ask about that.
    const meant = yield* propose(facts, { ...terms, meant: stop.side.role });
    if (!meant.stop) return { proposal: meant, writes: meant.due.filter(({ file }) => isAsked(file)), warnings };
    if (meant.stop.kind === "conflict") return { proposal: meant, writes: [], warnings };
  } else {
    const culprit = "side" in stop ? stop.side : "file" in stop ? stop.file : undefined;
    if (culprit && isAsked(culprit)) return { proposal, writes: [], warnings: [] };
  }
  const alone = yield* propose({ ...facts, files: [first, ...others] }, terms);
  return { proposal: alone, writes: alone.stop ? [] : alone.due, warnings, isPartial: true };
}

/** A runner may have put newer text aside. So an ignored twin is refreshed only if git holds all its inputs. */
function* isPlainlyBehind({ file, side }: Write): Deciding<boolean> {
  if (!side || file.readFrom === "former name") return true;
  const [inHead] = (yield* need("head")).values();
  return readsAs(side.notebook, inHead);
}

// Mending the work tree.

function* mending(course: Course, asked: Asked, commit: Commit): Deciding<Decision> {
  const { proposal, writes, warnings } = course;
  const { files, hidden } = asked;
  const written = files.filter((file) => writes.some((write) => write.file === file));
  const [hiddenFile] = hidden;
  const fromOutside = (fault: Fault): Decision => refusing([fault], files);

  if (proposal.stop && proposal.stop.kind === "unreadable") return stopped(proposal);
  if (commit.dropsWrites && written[0] && !hiddenFile) return fromOutside({ kind: "writes-dropped", file: written[0] });
  if (hiddenFile) {
    const kind = commit.hidden.includes(hiddenFile.role) ? "hidden" : "seems-hidden";
    if (commit.dropsWrites && written.length > 0) return fromOutside({ kind, file: hiddenFile });
    // The user has left all of this pair's changes out of the commit.
    if (!files.some(isStaged)) return passing(undefined);
    const wouldErase = written.length > 0 && (yield* mayHideSyncedEdit(hidden, proposal.facts));
    const wouldWriteHidden = written.some((file) => hidden.includes(file));
    if (proposal.stop || wouldErase || wouldWriteHidden) return fromOutside({ kind, file: hiddenFile });
  }
  if (proposal.stop) return { ...stopped(proposal), remarks: warnings };

  const faults = yield* faultsBeside(written, asked, commit);
  const toAdd = files.filter((file) => written.includes(file) || faults.some((fault) => fault.file === file));
  const decision = yield* writing(writes, withWarnings(proposal, warnings));
  // Files that are in step may be so only because their edits are hidden.
  const isToRecord = !course.isPartial && (writes.length > 0 || !hiddenFile);
  const records = isToRecord ? {} : { record: undefined, recordMeanwhile: undefined };
  return { ...decision, ...records, verdict: { faults, toAdd } };
}

function withWarnings(proposal: Synced, warnings: readonly Remark[]): Synced {
  return { ...proposal, remarks: [...warnings, ...proposal.remarks] };
}

/** What the commit lacks, beside the files that the hook writes. */
function* faultsBeside(written: readonly FileFacts[], asked: Asked, commit: Commit): Deciding<Fault[]> {
  const { files, differing } = asked;
  const faults: Fault[] = [];
  for (const file of files) {
    const isWritten = written.includes(file);
    if (!isTracked(file)) {
      if (file.onDisk && !isWritten && asked.isPaired) faults.push({ kind: "untracked", file });
      continue;
    }
    const belongsInCommit = isWritten || (files.some(isStaged) && differing.includes(file) && !!file.onDisk);
    if (belongsInCommit && commit.overlooked.includes(file.role)) faults.push({ kind: "overlooked", file });
    // There is always a way forward: where a clean filter leaves git nothing to add, nothing is asked for.
    else if (belongsInCommit && !isWritten && (yield* need("hasUnstagedChanges", file.role))) {
      faults.push({ kind: "unstaged", file });
    }
  }
  return faults;
}
