import { parseFormatSpecs } from "../../formats/spec.ts";
import { sameInputs, withoutResults } from "../../merge/changes.ts";
import type { Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import { Context } from "../../pipeline/context.ts";
import { move } from "../../pipeline/move/move.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { type SaveOptions, syncOnSave } from "../../pipeline/save/on-save.ts";
import { caughtUp, notebookToShow, type Tab } from "../../pipeline/tab/read.ts";
import { writeTab } from "../../pipeline/tab/write.ts";
import { NO_EDIT } from "../../pipeline/transform/edits.ts";
import { pair, unpair } from "../pair/pair.ts";
import { notebookFrom, printed, withoutOutputs } from "./notebooks.ts";
import type { Answer, Request } from "./protocol.ts";
import { aboutOverruled, aboutStop } from "./questions.ts";
import { noticesOf, sentenceOf, waiting } from "./wording.ts";

export type Surroundings = Pick<Context, "cwd" | "env" | "trust" | "listings">;

/** How long a user who opens or saves is kept waiting for git. A tab that follows its file just asks again. */
const PATIENCE_MS = 2000;

export async function answer(request: Request, around: Surroundings): Promise<Answer> {
  const { file } = request;
  switch (request.action) {
    case "open": {
      const synced = await sync(file, { ...around, occasion: "opened" });
      if (isIpynb(file)) return synced;
      return { ...synced, notebook: printed(await inContext(around, (context) => notebookToShow(file, context))) };
    }
    case "saved":
      return sync(file, { ...around, loaded: new Map(request.base ? [[file, Buffer.from(request.base)]] : []) });
    case "write": {
      const [notebook, base] = [notebookFrom(request.notebook), request.base ? notebookFrom(request.base) : undefined];
      const { loaded, overruled } = await inContext(around, (context) => writeTab(file, notebook, base, context));
      return { ...(await sync(file, { ...around, loaded })), overruled: overruled && aboutOverruled(overruled, file) };
    }
    case "follow":
      return follow({ file, notebook: notebookFrom(request.notebook), base: notebookFrom(request.base) }, around);
    case "prefer":
      return sync(file, { ...around, prefer: request.prefer });
    case "restore": {
      // The step from the one version to the other is an edit like a tab's, which has nothing to say of outputs.
      const otherwise = notebookFrom(request.otherwise);
      const inputs = { ...otherwise, cells: otherwise.cells.map(withoutResults) };
      await inContext(around, (context) => writeTab(file, inputs, notebookFrom(request.written), context));
      return sync(file, around);
    }
    case "move": {
      const report = await inContext(around, (context) => move({ from: file, to: request.to }, context));
      return { moves: report?.moves ?? [], notices: noticesOf(report?.findings ?? [], around.cwd) };
    }
    case "pair":
      return changePairing(file, around, (context) => pairWith(file, request.formats, context));
    case "unpair":
      return changePairing(file, around, (context) => unpair([file], context));
  }
}

async function sync(file: string, options: Surroundings & SaveOptions): Promise<Answer> {
  const { findings, pairs, postponed } = await syncOnSave([file], { patience: PATIENCE_MS, ...options });
  const { files = [], stop, isInStep = false } = pairs.at(-1) ?? {};
  const [held] = postponed;
  const question = stop && aboutStop(stop, files, findings, options.cwd);
  const unasked = findings.filter(({ kind }) => !question || kind !== stop.kind);
  const waits = held && options.patience !== 0 ? [waiting(file, held.wait)] : [];
  return {
    files,
    question,
    notices: noticesOf([...unasked, ...waits], options.cwd),
    isAgreed: isInStep && !held,
    isPostponed: !!held,
    isBroken: stop?.kind === "emptied" || stop?.kind === "markers",
  };
}

async function follow(tab: Tab, around: Surroundings): Promise<Answer> {
  const synced = await sync(tab.file, { ...around, patience: 0 });
  if (synced.isPostponed || synced.isBroken) return synced;
  const next = await inContext(around, (context) => caughtUp(tab, context));
  if (typeof next === "string") return { ...synced, isPostponed: next === "later" };
  const notebook = sameInputs(next.notebook, tab.notebook) ? undefined : printed(next.notebook);
  return { ...synced, notebook, base: printed(withoutOutputs(next.base)) };
}

function pairWith(file: string, given: string, context: Context): Promise<Report> {
  const formats = parseFormatSpecs(given);
  if (formats.length > 1) return pair([file], formats, { edit: NO_EDIT }, context);
  throw new Problem("cannot be paired with nothing", { advice: "Name two formats or more, as in ipynb,py:percent." });
}

async function changePairing(
  file: string,
  around: Surroundings,
  change: (context: Context) => Promise<Report>,
): Promise<Answer> {
  const { findings } = await inContext(around, change);
  const stop = findings.find(({ severity }) => severity === "error" || severity === "attention");
  if (stop) return { failure: sentenceOf(stop, around.cwd) };
  return { ...(await sync(file, around)), notices: noticesOf(findings, around.cwd) };
}

async function inContext<T>(around: Surroundings, work: (context: Context) => Promise<T>): Promise<T> {
  const context = new Context(around);
  try {
    return await work(context);
  } finally {
    await context.close();
  }
}
