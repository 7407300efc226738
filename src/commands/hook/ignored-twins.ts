// A git-ignored twin is never asked for and never fails the hook by itself, but its edits belong in the commit.
import { isPlainlyBehind } from "../../decide/verdict.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import { lookUp } from "../../pipeline/gather/look-up.ts";
import type { RunOptions } from "../../pipeline/options.ts";
import { keepsOutputs, type Pair, type PairFile, withFiles } from "../../pipeline/pair/pair.ts";
import { holdingBack, type Plan } from "../../pipeline/plan/plan.ts";
import { planFor } from "../../pipeline/run.ts";
import { findingOfFailure } from "../../system/failure.ts";
import { sparingOutputs } from "../../transform/strip.ts";

const asWarning = (finding: Finding): Finding => ({ ...finding, severity: "warning" });

/** Outputs that no commit will hold are neither stripped nor guarded. */
export function withOutputsSpared(pair: Pair, asked: readonly PairFile[]): Pair {
  if (asked.some(keepsOutputs)) return pair;
  const { settings } = pair;
  return { ...pair, settings: { ...settings, guards: {}, strip_options: sparingOutputs(settings.strip_options) } };
}

/** The plan for the whole pair or, where the trouble is the ignored twin's, for the others alone with a warning. */
export async function planWithIgnored(
  pair: Pair,
  asked: readonly PairFile[],
  options: RunOptions,
  context: Context,
): Promise<Plan> {
  const isAsked = (file: string | undefined): boolean => asked.some(({ path }) => path === file);
  const withoutThem = async (trouble: readonly Finding[]): Promise<Plan> => {
    const plan = await planFor(withFiles(pair, asked), options, context);
    return { ...plan, findings: [...trouble.map(asWarning), ...plan.findings] };
  };

  let plan: Plan;
  try {
    plan = await planFor(pair, options, context);
  } catch (error) {
    const finding = findingOfFailure(error, pair.file);
    if (isAsked(finding.file)) throw error;
    return withoutThem([finding]);
  }
  const { decision } = plan;
  if (decision.kind === "rolled-back" && isAsked(decision.side.path) && !options.prefer) {
    // The commit is as the user left it. The twin keeps its edit, and `sync` will ask about that.
    const meant = await planFor(pair, { ...options, meant: decision.side.role }, context);
    return {
      ...holdingBack(meant, ({ file }) => !isAsked(file.path)),
      findings: [...plan.findings.map((each) => ({ ...asWarning(each), detail: undefined })), ...meant.findings],
    };
  }
  if (decision.kind !== "agreed" && decision.kind !== "conflict") {
    return "side" in decision && isAsked(decision.side.path) ? plan : withoutThem(plan.findings);
  }

  if (!plan.writes.some(({ file, side }) => side && !isAsked(file.path))) return plan;
  const [inHead] = (await lookUp.head(pair, plan.facts)).values();
  return holdingBack(plan, ({ file, side }) => {
    const isKept = !isAsked(file.path) && side && file.movedFrom === undefined;
    return !!isKept && !isPlainlyBehind(side.notebook, inHead);
  });
}
