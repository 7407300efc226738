import type { Notebook } from "../../notebook/model.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import type { Side } from "../../decide/side.ts";
import type { Subject } from "../../twin/subject.ts";
import type { Context } from "../../pipeline/context.ts";
import { subjectOf } from "../../pipeline/transform/transform.ts";
import { OUTPUTS_SAVED } from "../../execute/messages.ts";
import { decideOn } from "../../pipeline/decide.ts";
import { gather } from "../../pipeline/gather/gather.ts";
import { keepsOutputs, type Pair } from "../../pipeline/pair/pair.ts";
import { stopFindings } from "../../pipeline/report/stops.ts";
import { applyAndReport, planFrom } from "../../pipeline/run.ts";
import { parseText } from "../../twin/parsed-text.ts";
import { openBeside } from "./beside.ts";
import { agrees } from "../../twin/agreement.ts";
import { ifReadable, wholeNotebook } from "../../pipeline/pair/reading.ts";

/** A notebook as `sync` would leave it, with the outputs that it has so far. */
export interface Runnable {
  readonly notebook: Notebook;
  readonly locate: Subject["locate"];
  /** Whether the files are known to hold this notebook already. */
  readonly isSaved: boolean;
  save(notebook: Notebook): Promise<readonly Finding[]>;
}

/** A report says why its outputs could not be saved. Files that are in step are opened without asking git. */
export async function openForRun(pair: Pair, context: Context): Promise<Runnable | Report> {
  const synced = (): Promise<Runnable | Report> => openAsSynced(pair, context);
  const [{ reading }, ...twins] = pair.files;
  const notebook = reading?.isIpynb ? await wholeNotebook(reading) : undefined;
  if (!notebook) return synced();
  const texts: Pick<Side, "path" | "text">[] = [];
  for (const { path, spec, reading } of twins) {
    const text = await ifReadable(() => (reading?.isIpynb ? undefined : reading?.parsed(reading.formatAs(spec))));
    if (!text || !agrees(notebook, text)) return synced();
    texts.push({ path, text });
  }
  return {
    notebook,
    locate: locatorFor(pair, notebook, texts),
    isSaved: true,
    async save(next) {
      const found = await synced();
      return "findings" in found ? found.findings : found.save(next);
    },
  };
}

async function openAsSynced(pair: Pair, context: Context): Promise<Runnable | Report> {
  const gathered = await gather(pair, {}, context);
  const { sides, synced, stop } = await decideOn(gathered, { kind: "read" }, {}, context);
  if (!synced) return { findings: stop ? stopFindings(stop, sides, {}, context.cwd) : [] };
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

/** Lines are those of the text that was named, or else of the first. */
function locatorFor(
  { file, formatOptions }: Pair,
  notebook: Notebook,
  sides: readonly Pick<Side, "path" | "text">[],
): Subject["locate"] {
  const side = sides.find(({ text, path }) => text && path === file) ?? sides.find(({ text }) => text);
  return side && subjectOf(side.path, formatOptions, notebook, sides, []).locate;
}
