import type { Finding, Report } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { OUTPUTS_SAVED } from "../../execute/messages.ts";
import type { Context } from "../../pipeline/context.ts";
import { decideOn } from "../../pipeline/decide.ts";
import { gather } from "../../pipeline/gather/gather.ts";
import { keepsOutputs, type Pair } from "../../pipeline/pair/pair.ts";
import { stopFindings } from "../../pipeline/report/stops.ts";
import { applyAndReport, planFrom } from "../../pipeline/run.ts";
import { parseText } from "../../twin/parsed-text.ts";
import { openBeside } from "./beside.ts";
import { locatorFor, type Runnable } from "./open.ts";

export async function settleForRun(pair: Pair, context: Context): Promise<Runnable | Report> {
  const gathered = await gather(pair, {}, context);
  const { sides } = gathered.facts;
  const decision = await decideOn(gathered);
  if (decision.kind !== "agreed") return { findings: stopFindings(decision, sides, {}, context.cwd) };
  const synced = decision.notebook;
  const side = sides.find(({ text, path }) => text && path === pair.file) ?? sides.find(({ text }) => text);
  const locate = locatorFor(pair, synced, sides);
  const save = async (notebook: Notebook): Promise<readonly Finding[]> => {
    const options = { edit: () => ({ notebook, findings: [] }), done: OUTPUTS_SAVED };
    return (await applyAndReport(await planFrom(gathered, options, context), options, context)).findings;
  };
  if (!side?.text || pair.files.some(keepsOutputs)) return { notebook: synced, locate, isSaved: false, save };

  const { dialect } = side.text;
  const isCurrent = side.notebook === synced;
  const text = isCurrent ? side.text : parseText(dialect.format.write(synced, dialect.context).text, dialect);
  const beside = openBeside(pair, text, context);
  if ("findings" in beside) return beside;
  const saveBoth: Runnable["save"] = async (notebook) => [
    ...(isCurrent && sides.length === 1 ? [] : await save(synced)),
    ...(await beside.save(notebook)),
  ];
  return { notebook: beside.notebook, locate, isSaved: false, save: saveBoth };
}
