// The commit is the index, so a pair with staged changes is judged on what is staged, and mended in the work tree.
import type { Finding } from "../../notebook/finding.ts";
import { hiddenFromGit, notStaged, stagedAndGone, untracked } from "./messages.ts";
import { areInStep, sidesOf, type Version } from "../../decide/side.ts";
import { applyPlan, type Caller } from "../../pipeline/apply/apply.ts";
import type { Context } from "../../pipeline/context.ts";
import type { PairReport } from "../../pipeline/each-pair.ts";
import { blobReading, blobVersion, headIds, holdsBlob, indexIds, trackingOf } from "../../pipeline/gather/in-git.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { planPair } from "../../pipeline/plan/plan.ts";
import { ifReadable } from "../../pipeline/pair/reading.ts";
import { settle, type Settled } from "../../pipeline/gather/settle.ts";
import { leftOut } from "../../pipeline/gather/sparse.ts";
import { type SyncOptions, writesOf } from "../sync/sync.ts";

/** A pair's files by what git thinks of them. */
interface Standing {
  readonly asked: readonly PairFile[];
  readonly ignored: readonly PairFile[];
  readonly untracked: readonly PairFile[];
  readonly isStaged: boolean;
}

export async function judge(pair: Pair, options: SyncOptions, context: Context): Promise<PairReport> {
  const standing = await standingOf(pair);
  const { asked, ignored, isStaged } = standing;
  const index = await indexIds(pair);
  const differing = isStaged ? asked.filter((file) => !holdsBlob(file, index[file.role])) : [];
  const staged = differing.length > 0 ? await passesAsStaged(pair, asked, options, context) : undefined;
  if (staged && ignored.length === 0) return { findings: staged };
  // Writing such a file anew from its twin, and adding that, would erase what is staged.
  const gone = staged ? [] : await stagedOnly(pair, differing);
  if (gone.length > 0) return { findings: gone.map(({ path }) => stagedAndGone(path, context.cwd)) };
  if (ignored.length === 0)
    return mend(await settle(pair, policyOf(options), context), standing, differing, options, context);

  const { withIgnoredTwin, withOutputsSpared } = await import("./ignored-twins.ts");
  const found = await withIgnoredTwin(
    withOutputsSpared(pair, asked),
    ignored,
    staged ? "staged passes" : "to mend",
    options,
    context,
  );
  if ("findings" in found) return found;
  const report = await mend(
    found.settled,
    standing,
    staged ? [] : differing,
    staged ? { edit: (notebook) => ({ notebook, findings: [] }) } : options,
    context,
    found.heldBack,
  );
  return { ...report, findings: [...found.remarks, ...report.findings] };
}

async function stagedOnly(pair: Pair, files: readonly PairFile[]): Promise<PairFile[]> {
  if (files.every(({ state }) => state)) return [];
  const [index, head, absent] = await Promise.all([indexIds(pair), headIds(pair), leftOut(pair)]);
  return files.filter(
    (file) => !file.state && !absent.includes(file) && index[file.role] && index[file.role] !== head[file.role],
  );
}

export function policyOf({ prefer }: SyncOptions): Parameters<typeof settle>[1] {
  return { prefer, withoutBase: "ask" };
}

async function mend(
  settled: Settled,
  standing: Standing,
  differing: readonly PairFile[],
  options: SyncOptions,
  context: Context,
  heldBack: readonly PairFile[] = [],
): Promise<PairReport> {
  const { pair } = settled;
  const caller: Caller = context.env.PRE_COMMIT ? "pre-commit" : "user";
  const mayBePutAside =
    caller === "pre-commit" && standing.ignored.length === 0 && settled.record && !areInStep(settled.sides);
  const deferral = mayBePutAside ? await (await import("./put-aside.ts")).deferral(settled, context) : undefined;
  if (deferral) return deferral;

  const plan = await planPair(settled, options, context.cwd, heldBack);
  // Asked before the writes, so that the answer is about the files that were read.
  const unwritten = differing.filter(
    (file) => !standing.untracked.includes(file) && !plan.writes.some((write) => write.file === file),
  );
  const edited = plan.result && unwritten.length > 0 ? await pair.repository?.unstaged() : undefined;
  await applyPlan(plan, context, caller);
  if (!plan.result) return { findings: plan.findings };

  const written = plan.writes.map(({ file }) => file).filter((file) => standing.asked.includes(file));
  const said = await writesOf(plan, options, context);
  const unstaged = unwritten.filter(({ inGit = "" }) => edited?.has(inGit));
  const changed = [...written, ...unwritten.filter(({ state }) => state)];
  const overlooked = changed.length > 0 ? await pair.repository?.overlooked() : undefined;
  const hidden = changed.filter(({ inGit = "" }) => overlooked?.has(inGit));
  const unknown =
    pair.files.length > 1 ? standing.untracked.filter((file) => file.state && !written.includes(file)) : [];
  const findings = [
    ...said.map((finding): Finding =>
      written.some(({ path }) => path === finding.file) ? { ...finding, severity: "attention" } : finding,
    ),
    ...unknown.map(({ path }) => untracked(path)),
    ...unstaged.map(({ path }) => notStaged(path, pair.repository?.isPartialCommit ? "partial commit" : "index")),
    ...hidden.map(({ path }) => hiddenFromGit(path, context.cwd)),
    ...plan.findings,
  ];
  const toAdd = pair.files
    .filter((file) => [written, unknown, unstaged, hidden].some((list) => list.includes(file)))
    .map(({ real }) => real);
  return { findings, toAdd, isPairedAnew: plan.isPairedAnew };
}

async function standingOf(pair: Pair): Promise<Standing> {
  const [index, head] = await Promise.all([indexIds(pair), headIds(pair)]);
  const [ignored, unknown]: [PairFile[], PairFile[]] = [[], []];
  for (const file of pair.files) {
    const tracking = await trackingOf(pair, file);
    if (tracking !== "tracked") (tracking === "ignored" ? ignored : unknown).push(file);
  }
  const asked = pair.files.filter((file) => !ignored.includes(file));
  return { asked, ignored, untracked: unknown, isStaged: asked.some(({ role }) => index[role] !== head[role]) };
}

/** The remarks on a pair that is whole, in step and formatted in the index; undefined for any other. */
async function passesAsStaged(
  pair: Pair,
  asked: readonly PairFile[],
  options: SyncOptions,
  context: Context,
): Promise<readonly Finding[] | undefined> {
  const index = await indexIds(pair);
  const files: PairFile[] = [];
  const versions: Version[] = [];
  for (const file of asked) {
    const reading = await blobReading(pair, file, index[file.role]);
    const version = reading && (await blobVersion(pair, file, reading, index[file.role] ?? ""));
    if (!version) return undefined;
    const read = (await ifReadable(() => reading.content(file.spec))) === version.content ? reading : file.reading;
    files.push({ ...file, reading: read, state: read && { bytes: read.bytes, modified: 0, stamp: "" } });
    versions.push(version);
  }
  const [[file, ...otherFiles], [version, ...otherVersions]] = [files, versions];
  const sides = version && sidesOf([version, ...otherVersions]);
  if (!file || !sides || !areInStep(sides)) return undefined;
  const reconciled = { kind: "in-step", notebook: sides[0].notebook } as const;
  const { writes, findings } = await planPair(
    { pair: { ...pair, files: [file, ...otherFiles] }, sides, reconciled, record: undefined },
    options,
    context.cwd,
  );
  return writes.length === 0 && findings.every(({ severity }) => severity === "info" || severity === "warning")
    ? findings
    : undefined;
}
