import fs from "node:fs";
import path from "node:path";
import { isIpynb } from "../../../formats/catalogue.ts";
import { Problem } from "../../../notebook/problem.ts";
import { isWithin } from "../../../pairing/notebook-name.ts";
import type { Context } from "../../../pipeline/context.ts";
import { findPair } from "../../../pipeline/pair/pair.ts";
import { FOREIGN, SKIPPED_FOLDERS } from "../../../pipeline/select.ts";
import type { Answer } from "./protocol.ts";

export async function findPairs(files: readonly string[], context: Context): Promise<Answer> {
  const pairs = new Map<string, readonly string[]>();
  const textNotebooks: string[] = [];
  for (const file of files.filter((each) => !isInstalled(path.dirname(each), context))) {
    const found = await filesOf(file, context);
    if (found.length > 1) pairs.set(found.join("\0"), found);
    else if (found.length === 1 && !isIpynb(file)) textNotebooks.push(file);
  }
  return { pairs: [...pairs.values()], textNotebooks };
}

/** A broken twin or config may stand in the way of a pair, and the sync will say what is wrong with it. */
async function filesOf(file: string, context: Context): Promise<string[]> {
  try {
    const pair = await findPair({ file, isNamed: false }, { unpaired: "always" }, context);
    return pair?.files.map((each) => each.path) ?? [];
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    const { file: culprit = file } = error.place;
    return culprit === file ? [] : [file, culprit];
  }
}

/** Packages bring paired notebooks of their own. A repository within the workspace is the user's. */
function isInstalled(folder: string, context: Context): boolean {
  if (folder === context.cwd || !isWithin(folder, context.cwd)) return false;
  return context.once(`is installed: ${folder}`, () => {
    const isEnvironment = [...FOREIGN].some((name) => name !== ".git" && fs.existsSync(path.join(folder, name)));
    return isEnvironment || SKIPPED_FOLDERS.has(path.basename(folder)) || isInstalled(path.dirname(folder), context);
  });
}
