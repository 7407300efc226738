import { isIpynb } from "../../formats/catalogue.ts";
import { parseFormatSpecs } from "../../formats/spec.ts";
import { findingOf, type Report } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { move, type MoveReport } from "../../pipeline/move/move.ts";
import { findPair } from "../../pipeline/pair/pair.ts";
import { notebookToShow } from "../../pipeline/tab/plan.ts";
import { objectionTo } from "../../pipeline/tab/run.ts";
import { NO_EDIT } from "../../pipeline/transform/edits.ts";
import { statsOf } from "../../system/files.ts";
import { pair, unpair } from "../pair/pair.ts";
import { notebookFrom, printed } from "./notebooks.ts";
import type { Answer, Request, TabState } from "./protocol.ts";
import { inContext, type Surroundings, sync } from "./sync.ts";
import { choose, follow, loaded, look, saved, write } from "./tab.ts";
import { noticesOf, sentenceOf } from "./wording.ts";

export async function answer(request: Request, around: Surroundings): Promise<Answer> {
  const { file } = request;
  switch (request.action) {
    case "open": {
      const synced = request.isReadOnly ? {} : await sync(file, { ...around, occasion: "opened" });
      if (isIpynb(file)) return synced;
      return { ...synced, notebook: printed(await inContext(around, (context) => notebookToShow(file, context))) };
    }
    case "loaded":
      return loaded(file, request.notebook, around);
    case "look":
      return look(file, request.base, around);
    case "follow":
      return follow(file, request, around);
    case "saved":
      return isOfTab(request) ? saved(file, request, around) : sync(file, around);
    case "write":
      return write(file, request, around);
    case "create": {
      const objection = await inContext(around, (context) =>
        objectionTo(file, notebookFrom(request.notebook), context),
      );
      return objection ? { failure: sentenceOf(findingOf(objection), around.cwd), isTaken: true } : {};
    }
    case "choose":
      return choose(file, request, isOfTab(request) ? request : undefined, around);
    case "move": {
      const report = await inContext(around, (context) => moveIfPaired(file, request.to, context));
      return { moves: report?.moves ?? [], notices: noticesOf(report?.findings ?? [], around.cwd) };
    }
    case "pair":
      return changePairing(file, around, (context) => pairWith(file, request.formats, context));
    case "unpair":
      return changePairing(file, around, (context) => unpair([file], context));
  }
}

function isOfTab<Given extends Partial<TabState>>(request: Given): request is Given & TabState {
  return request.notebook !== undefined && request.base !== undefined;
}

/** A file so damaged that its pairing cannot be found is for the editor to move, like any other. */
export async function isDamaged(file: string, context: Context): Promise<boolean> {
  try {
    await findPair({ file, isNamed: true }, { unpaired: "never" }, context);
    return false;
  } catch (error) {
    return error instanceof Problem && error.place.file === file && !statsOf(file)?.isDirectory();
  }
}

async function moveIfPaired(from: string, to: string, context: Context): Promise<MoveReport | undefined> {
  return (await isDamaged(from, context)) ? undefined : move({ from, to }, context);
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
