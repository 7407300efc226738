// A sync for files that were just saved or opened. Nobody has asked for it, so it does less than a plain one.
import { matchCells } from "../merge/match-cells.ts";
import type { Notebook } from "../notebook/model.ts";
import { type Decision, NOTHING, type Remark, type Write } from "./decision.ts";
import { isUntouched, readsAsStaged } from "./evidence.ts";
import { type Deciding, type Facts, need, those, type Wait } from "./facts.ts";
import { isMostlyIn } from "./missing.ts";
import type { Editors } from "./reconcile.ts";
import { type FileFacts, holds, isStaged, type Side } from "./side.ts";
import { type Proposal, propose, stopped, type Synced, writing } from "./sync.ts";

export interface Save extends Pick<Editors, "loaded"> {
  /** Opening is a plain sync without transforms: it also makes a twin that has disappeared. */
  readonly kind: "save" | "open";
  /** The roles of the files that were saved. */
  readonly saved: readonly string[];
}

export function* onSave(facts: Facts, save: Save): Deciding<Decision> {
  const proposal = yield* propose(facts, { loaded: save.loaded, transforms: "none" });
  const writer = yield* writerOfUnfinishedFile(proposal, save);
  if (writer) return waiting(writer);
  // An answer is the user's word on these very files, whoever left them.
  if (facts.policy.prefer !== undefined)
    return proposal.stop ? stopped(proposal) : yield* writing(proposal.due, proposal);

  // In the middle of a rebase even ignored twins wait, since cells that are gone will come back.
  const hasEffect = !!proposal.stop || proposal.due.length + proposal.remarks.length > 0;
  const isCheckout = hasEffect && (yield* isAsGitLeftIt(facts, proposal.sides));
  const series = isCheckout ? yield* need("unfinishedSeries") : undefined;
  if (series) return waiting(series);
  if (proposal.stop) return stopped(proposal);
  if (isAnotherNotebook(proposal, save))
    return stopped({ ...proposal, account: undefined, stop: { kind: "no-base", isShallow: false } });
  if (save.kind === "open") return yield* writing(proposal.due, proposal);

  const reasons = [...(isCheckout ? yield* committedApart(proposal) : []), ...(yield* undone(proposal))];
  if (reasons.length > 0) return { ...NOTHING, sides: proposal.sides, heldBack: proposal.due, remarks: reasons };

  const vanished = yield* vanishedTwins(facts);
  for (const { path } of vanished) {
    const mover = yield* need("writerOf", path, "its folder");
    if (mover) return waiting(mover);
  }
  const spared = vanished.filter((file) => !proposal.removed.includes(file));
  const due = proposal.due.filter((write) => !spared.includes(write.file) && !isNeedless(write, proposal, save));
  const remarks = [...proposal.remarks, ...spared.map((file): Remark => ({ kind: "vanished", file }))];
  return yield* writing(due, { ...proposal, due, remarks, removed: [...proposal.removed, ...spared] });
}

const waiting = (wait: Wait): Decision => ({ ...NOTHING, wait });

/** The first half of a text reads as a whole one. An editor that says what it loaded has finished its save. */
function* writerOfUnfinishedFile(proposal: Proposal, { loaded }: Save): Deciding<Wait | undefined> {
  const isSuspect = (side: Side): boolean => {
    const { stop } = proposal;
    if (stop) return (stop.kind === "emptied" || stop.kind === "trap") && stop.side === side;
    return !!side.text && proposal.due.some((write) => write.side && lacksEndOf(write.side.notebook, side.notebook));
  };
  for (const side of proposal.sides.filter((each) => !loaded?.has(each.role) && isSuspect(each))) {
    const writer = yield* need("writerOf", side.path, "file");
    if (writer) return writer;
  }
  return undefined;
}

function lacksEndOf({ cells: before }: Notebook, { cells: after }: Notebook): boolean {
  return after.length < before.length && matchCells(after, before)[before.length - 1] === undefined;
}

/**
 * A new notebook under a deleted one's name reads as an edit of every cell, and would replace its text. But it is a new
 * file, and it has none of the old cells' ids, or none of their lines.
 */
function isAnotherNotebook({ facts: { record }, sides: [side], account, due }: Synced, { loaded }: Save): boolean {
  const replacesText = due.some((write) => write.side?.text);
  if (!record || !account || side.text || !replacesText || loaded?.has(side.role)) return false;
  const [former, { cells }] = [account.base, side.notebook];
  if (side.onDisk?.birth === record.files[side.role]?.left.birth || isMostlyIn(former, side.notebook)) return false;

  const filled = former.cells.filter(({ source }) => source.trim() !== "");
  const ids = new Set(cells.map(({ id }) => id));
  const lines = new Set(cells.flatMap(({ source }) => source.split("\n")).filter(Boolean));
  const hasOtherIds = !ids.has(undefined) && former.cells.every(({ id }) => id !== undefined && !ids.has(id));
  const hasOtherLines =
    filled.length > 1 && !filled.some(({ source }) => source.split("\n").some((line) => lines.has(line)));
  return filled.length > 0 && (hasOtherIds || hasOtherLines);
}

/** Whether the tracked files are as git last saw them, and the others have not been saved since the last sync. */
function* isAsGitLeftIt({ files, record }: Facts, sides: readonly Side[]): Deciding<boolean> {
  const tracked = files.filter(({ inGit, readFrom }) => inGit.index !== undefined && readFrom !== "index");
  const others = files.filter((file) => file.onDisk && !tracked.includes(file));
  if (tracked.length === 0 || others.some((file) => !record || !isUntouched(file, record))) return false;
  if (tracked.some(({ inGit }) => inGit.cached?.times !== "current")) return false;
  // A save in the same tick of the clock as git's write leaves the times as they are.
  const readable = sides.filter((side) => tracked.some(({ role }) => role === side.role));
  return (yield* those(readable, readsAsStaged)).length === readable.length;
}

/** Where a checkout has changed a pair, only its ignored files follow: any other write is in the way of the next one. */
function* committedApart({ facts, due }: Synced): Deciding<Remark[]> {
  if (facts.files.some(isStaged) || (yield* need("hasNewConfig"))) return [];
  const ignored = yield* those(due, ({ file }) => need("isIgnored", file.role));
  return due.filter((write) => !ignored.includes(write)).map(({ file }) => ({ kind: "committed-apart", file }));
}

/** `nbpair undo` changes a file as a save does, and a sync would at once make the write that it took back. */
function* undone({ facts, due: [first] }: Synced): Deciding<Remark[]> {
  const time = first && (yield* need("undoneAt"));
  if (!first || time === undefined || facts.files.some(({ onDisk }) => onDisk && onDisk.modified > time)) return [];
  return [{ kind: "undone", file: first.file }];
}

/** A twin that was there is being deleted, renamed or saved, and a new one would be in the way of each. */
function* vanishedTwins({ files, record }: Facts): Deciding<FileFacts[]> {
  const missing = files.filter(({ content, onDisk }) => !content && !onDisk);
  if (missing.length === 0) return [];
  // A rename keeps a file's stamp, which the record of its former pair has.
  const orphans = record ? [] : yield* need("orphanedRecords");
  if (orphans.some((orphan) => files.some((file) => isUntouched(file, orphan)))) return missing;
  return missing.filter(({ role, inGit }) => record?.files[role] !== undefined || inGit.index !== undefined);
}

/** The file that was just saved is left as its editor wrote it, unless it lacks an edit of its twin. */
function isNeedless({ file, side }: Write, { draft }: Synced, { saved }: Save): boolean {
  return saved.includes(file.role) && side?.kind === "text" && holds(side, draft.notebook);
}
