// A git-ignored twin is never asked for and never fails the hook by itself, but its edits belong in the commit.
import { findFormat } from "../../formats/registry.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { stopFindings } from "../../pipeline/report/stops.ts";
import { sameInputs } from "../../merge/changes.ts";
import { sameSources } from "../../decide/marks.ts";
import { areInStep, type Side, sidesOf } from "../../decide/side.ts";
import { sparingOutputs } from "../../transform/strip.ts";
import type { Context } from "../../pipeline/context.ts";
import { headIds, versionInGit } from "../../pipeline/gather/in-git.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { isIpynb } from "../../pipeline/pair/reading.ts";
import { settle, type Settled } from "../../pipeline/gather/settle.ts";
import type { SyncOptions } from "../sync/sync.ts";

export interface WithIgnored {
  readonly settled: Settled;
  /** The ignored files that are not to be written. */
  readonly heldBack: readonly PairFile[];
  readonly remarks: readonly Finding[];
}

/** Outputs that no commit will hold are neither stripped nor guarded. */
export function withOutputsSpared(pair: Pair, asked: readonly PairFile[]): Pair {
  if (asked.some(({ path, spec }) => isIpynb(path) || findFormat(spec.extension, spec.name).keepsOutputs)) return pair;
  const { settings } = pair;
  return { ...pair, settings: { ...settings, guards: {}, strip_options: sparingOutputs(settings.strip_options) } };
}

/** What the hook goes on with, or its whole report if nothing is left to do. */
export async function withIgnoredTwin(
  pair: Pair,
  ignored: readonly PairFile[],
  staged: "staged passes" | "to mend",
  { prefer }: SyncOptions,
  context: Context,
): Promise<WithIgnored | Report> {
  const [first, ...others] = pair.files.filter((file) => !ignored.includes(file));
  if (!first) return { findings: [] };
  const isIgnored = ({ path }: Pick<Side, "path">): boolean => ignored.some((file) => file.path === path);
  // An edit that was carried to a tracked file is not carried again: its user may have removed it, or put it aside.
  const policy = { prefer, withoutBase: "ask", asTheyAre: [first, ...others].map(({ role }) => role) } as const;
  const withoutThem = async (said: readonly Finding[]): Promise<WithIgnored | Report> => {
    const remarks = said.map((finding): Finding => ({ ...finding, severity: "warning" }));
    if (staged === "staged passes") return { findings: remarks };
    const settled = await settle({ ...pair, files: [first, ...others] }, policy, context);
    return { settled, heldBack: [], remarks };
  };

  let settled: Settled;
  try {
    settled = await settle(pair, policy, context);
  } catch (error) {
    const finding = findingOfFailure(error, pair.file);
    if (staged === "staged passes" || isIgnored({ path: finding.file ?? "" })) return withoutThem([finding]);
    throw error;
  }
  const { reconciled, sides } = settled;
  if (!("notebook" in reconciled)) {
    const isTheirs =
      "side" in reconciled ? isIgnored(reconciled.side) || staged === "staged passes" : reconciled.kind !== "conflict";
    return isTheirs
      ? withoutThem(stopFindings(reconciled, sides, context.cwd))
      : { settled, heldBack: [], remarks: [] };
  }

  const head = await versionInGit(pair, first, (await headIds(pair))[first.role]);
  const isPlainlyBehind = (side: Side): boolean => {
    if (!head) return reconciled.kind === "in-step" || sameSources(side.notebook, reconciled.notebook);
    return areInStep(sidesOf([{ ...side, content: side.text ?? side.notebook }, head]));
  };
  // pre-commit may have put newer text aside, and the twin may hold the outputs of those cells.
  const kept = sides.filter(
    (side) => isIgnored(side) && !isPlainlyBehind(side) && !sameInputs(side.notebook, reconciled.notebook),
  );
  return { settled, heldBack: ignored.filter((file) => kept.some(({ path }) => path === file.path)), remarks: [] };
}
