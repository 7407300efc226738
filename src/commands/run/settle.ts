import { findFormat } from "../../formats/registry.ts";
import type { Notebook } from "../../notebook/model.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { OUTPUTS_SAVED } from "../../execute/messages.ts";
import { stopFindings } from "../../pipeline/report/stops.ts";
import { parseText } from "../../twin/parsed-text.ts";
import { applyPlan } from "../../pipeline/apply/apply.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Pair, PairFile } from "../../pipeline/pair/pair.ts";
import { planPair } from "../../pipeline/plan/plan.ts";
import { isIpynb } from "../../pipeline/pair/reading.ts";
import { openBeside } from "./beside.ts";
import { locatorFor, type Runnable } from "./open.ts";
import { settle } from "../../pipeline/gather/settle.ts";

const keepsOutputs = ({ path, spec }: PairFile): boolean =>
  isIpynb(path) || !!findFormat(spec.extension, spec.name).keepsOutputs;

export async function settleForRun(pair: Pair, context: Context): Promise<Runnable | Report> {
  const settled = await settle(pair, { withoutBase: "newest" }, context);
  const { sides, reconciled } = settled;
  if (!("notebook" in reconciled)) return { findings: stopFindings(reconciled, sides, context.cwd) };
  const side = sides.find(({ text, path }) => text && path === pair.file) ?? sides.find(({ text }) => text);
  const locate = locatorFor(pair, reconciled.notebook, sides);
  const save = async (notebook: Notebook): Promise<Finding[]> => {
    const edits = { edit: () => ({ notebook, findings: [] }), done: OUTPUTS_SAVED };
    const plan = await planPair(settled, edits, context.cwd);
    await applyPlan(plan, context);
    return [...plan.writes.map(({ finding }) => finding), ...plan.findings];
  };
  if (!side?.text || pair.files.some(keepsOutputs))
    return { notebook: reconciled.notebook, locate, isSaved: false, save };

  const { dialect } = side.text;
  const isCurrent = side.notebook === reconciled.notebook;
  const text = isCurrent
    ? side.text
    : parseText(dialect.format.write(reconciled.notebook, dialect.context).text, dialect);
  const beside = openBeside(pair, text, context);
  if ("findings" in beside) return beside;
  const saveBoth: Runnable["save"] = async (notebook) => [
    ...(isCurrent && sides.length === 1 ? [] : await save(reconciled.notebook)),
    ...(await beside.save(notebook)),
  ];
  return { notebook: beside.notebook, locate, isSaved: false, save: saveBoth };
}
