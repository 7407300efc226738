// The hook's ending: it judges a pair on what is staged, and mends it in the work tree.
import { areInStep } from "../../decide/side.ts";
import { mayHideSyncedEdit, needsRestoring, type Standing, verdictOn } from "../../decide/verdict.ts";
import { isBackedUpByLintStaged } from "../../git/hidden.ts";
import type { Repository } from "../../git/repository.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import type { PairReport } from "../../pipeline/each-pair.ts";
import { gatherFromFiles } from "../../pipeline/gather/gather.ts";
import { blobIds, holdsBlob, readBlob, trackingOf } from "../../pipeline/gather/in-git.ts";
import { lookUp } from "../../pipeline/gather/look-up.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import { type Pair, type PairFile, withFiles } from "../../pipeline/pair/pair.ts";
import { ifReadable } from "../../pipeline/pair/reading.ts";
import type { Plan } from "../../pipeline/plan/plan.ts";
import { reportOf } from "../../pipeline/report/report.ts";
import { applyAndReport, planFor, planFrom } from "../../pipeline/run.ts";
import { NO_EDIT } from "../../pipeline/transform/edits.ts";
import { planWithIgnored, withOutputsSpared } from "./ignored-twins.ts";
import { hiddenFromGit, notStaged, stagedAndGone, syncFirst, untracked } from "./messages.ts";

export interface Commit {
  readonly repository: Repository;
  /** The files whose unstaged changes the hook's runner has put aside. */
  readonly hidden: ReadonlySet<string>;
  /** The command that mends a pair by hand as this hook would. */
  readonly byHand: string;
}

interface Judged extends Omit<Standing, "isBehind"> {
  readonly file: PairFile;
  /** Whether the work tree's bytes are not the index's, be it only for a filter or for line ends. */
  readonly differs: boolean;
}

export async function judge(found: Pair, commit: Commit, options: RunOptions, context: Context): Promise<PairReport> {
  const files = await standingsIn(found, commit);
  const asked = files.filter(({ tracking }) => tracking !== "ignored").map(({ file }) => file);
  if (asked.length === 0) return { findings: [] };
  const hasIgnored = asked.length < files.length;
  const pair = hasIgnored ? withOutputsSpared(found, asked) : found;

  const isApart = files.some(({ differs, isHidden }) => differs || isHidden) && files.some(({ isStaged }) => isStaged);
  const remarks = isApart ? await passesAsStaged(withFiles(pair, asked), options, context) : undefined;
  if (remarks && (!hasIgnored || asked.some(({ state }) => !state))) return { findings: remarks };
  if (!remarks) {
    const gone = files.filter(needsRestoring).map(({ file }) => stagedAndGone(file.path, context.cwd));
    if (gone.length > 0) return { findings: gone };
    const plan = await (hasIgnored ? planWithIgnored(pair, asked, options, context) : planFor(pair, options, context));
    return carryOut(plan, files, commit, options, context);
  }

  // What is staged passes, so all that is left is to bring in the ignored twin's edits.
  const plan = await ifReadable(() => planWithIgnored(pair, asked, { prefer: options.prefer, edit: NO_EDIT }, context));
  const isTrouble = !plan || (plan.decision.kind !== "agreed" && plan.decision.kind !== "conflict");
  const whole = files.map((each) => ({ ...each, differs: false }));
  return isTrouble ? { findings: remarks } : carryOut(plan, whole, commit, options, context);
}

async function standingsIn(pair: Pair, { repository, hidden }: Commit): Promise<Judged[]> {
  const { index, head } = await blobIds(pair);
  const overlooked = await repository.overlooked();
  const standings: Judged[] = [];
  for (const file of pair.files) {
    const tracking = await trackingOf(pair, file);
    standings.push({
      file,
      tracking,
      exists: !!file.state || overlooked.get(file.inGit ?? "") === "skip-worktree",
      isStaged: index[file.role] !== head[file.role],
      isHidden: pair.repository === repository && hidden.has(file.inGit ?? ""),
      differs: tracking !== "ignored" && !holdsBlob(file, index[file.role]),
    });
  }
  return standings;
}

/** The remarks on a pair that is whole, in step and formatted in the index; undefined for any other. */
async function passesAsStaged(
  pair: Pair,
  options: RunOptions,
  context: Context,
): Promise<readonly Finding[] | undefined> {
  const { index } = await blobIds(pair);
  const files: PairFile[] = [];
  for (const file of pair.files) {
    const reading = await readBlob(pair, file, index[file.role]);
    if (!reading) return undefined;
    files.push({ ...file, reading, state: { bytes: reading.bytes, modified: 0, stamp: "" } });
  }
  const gathered = await ifReadable(() => gatherFromFiles(withFiles(pair, files), options));
  if (!gathered || !areInStep(gathered.facts.sides)) return undefined;
  const { writes, findings } = await planFrom(gathered, options, context);
  const isQuiet = findings.every(({ severity }) => severity === "info" || severity === "warning");
  return writes.length === 0 && isQuiet ? findings : undefined;
}

async function carryOut(
  plan: Plan,
  judged: readonly Judged[],
  commit: Commit,
  options: RunOptions,
  context: Context,
): Promise<PairReport> {
  const files = judged.map((each) => ({
    isBehind: plan.writes.some(({ file }) => file.role === each.file.role),
    ...each,
  }));
  const tracked = files.filter(({ tracking }) => tracking === "tracked").map(({ file }) => file.inGit ?? "");
  const verdict = verdictOn({
    files,
    isStopped: plan.decision.kind !== "agreed",
    hidesSyncedEdit: await hidesSyncedEdit(plan, files),
    dropsWrites: await isBackedUpByLintStaged(commit.repository, tracked),
  });
  switch (verdict) {
    case "pass":
      return { findings: [] };
    case "sync-first": {
      const hidden = files.find(({ isHidden }) => isHidden)?.file.path;
      const toAdd = files.filter(({ tracking }) => tracking !== "ignored").map(({ file }) => file.real);
      return {
        findings: [syncFirst(hidden ?? plan.pair.file, hidden ? "hidden" : "dropped", commit.byHand, context.cwd)],
        toAdd,
      };
    }
    case "mend": {
      // Asked before the writes, so that the answer is about the files that were read.
      const toStage = plan.result ? await stillToStage(files, commit.repository, context.cwd) : [];
      // Files that are in step may be so only because their edits are hidden, which is nothing to record.
      const isIdle = plan.writes.length === 0 && files.some(({ isHidden }) => isHidden);
      const report = isIdle ? reportOf(plan, options, context.cwd) : await applyAndReport(plan, options, context);
      const written = files
        .filter(({ isBehind, tracking }) => isBehind && tracking !== "ignored")
        .map(({ file }) => file);
      const isWrite = (finding: Finding): boolean =>
        finding.severity === "info" &&
        written.some(({ path }) => path === finding.file) &&
        !plan.findings.includes(finding);
      const findings = report.findings.map((each): Finding =>
        isWrite(each) ? { ...each, severity: "attention" } : each,
      );
      const isAsked = (file: PairFile): boolean =>
        written.includes(file) || toStage.some((each) => each.file === file.path);
      const toAdd = files.map(({ file }) => file).filter(isAsked);
      return { ...report, findings: [...findings, ...toStage], toAdd: toAdd.map(({ real }) => real) };
    }
  }
}

async function hidesSyncedEdit({ pair, facts }: Plan, files: readonly Judged[]): Promise<boolean> {
  const hidden = facts.sides.filter(({ role }) => files.some(({ file, isHidden }) => isHidden && file.role === role));
  if (hidden.length === 0) return false;
  const head = await lookUp.head(pair, facts);
  return hidden.some(({ role, content }) => mayHideSyncedEdit(content, head.get(role), facts.record?.agreed));
}

/** What the commit lacks beside the files that the hook writes. */
async function stillToStage(
  files: readonly (Judged & Standing)[],
  repository: Repository,
  cwd: string,
): Promise<Finding[]> {
  const isStaged = files.some((each) => each.isStaged);
  const findings: Finding[] = [];
  for (const { file, tracking, exists, differs, isBehind } of files) {
    const { path, inGit = "" } = file;
    if (tracking === "untracked" && exists && !isBehind && files.length > 1) findings.push(untracked(path));
    if (tracking !== "tracked" || !(isBehind || (isStaged && differs && file.state))) continue;
    if ((await repository.overlooked()).has(inGit)) findings.push(hiddenFromGit(path, cwd));
    else if (!isBehind && (await repository.unstaged()).has(inGit)) {
      findings.push(notStaged(path, repository.isPartialCommit ? "partial commit" : "index"));
    }
  }
  return findings;
}
