import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { movePair } from "../pipeline/move/move-pair.ts";
import { missingFile, statsOf } from "../system/files.ts";
import { type Command, one, wrongUsage } from "./command.ts";
import { syncOptionsFrom } from "./sync-options.ts";

export const command: Command = {
  usage: "mv OLD NEW",
  description:
    "Move or rename all files of a pair, ignored ones too. OLD is one of them, and NEW its new name or a folder.\nNothing is overwritten, and nothing is staged.",
  examples: [
    ["mv nb.ipynb rain.ipynb", "Rename the notebook and its twins"],
    ["mv nb.py archive/", "Move them into a folder"],
  ],
  options: { formats: one("SPEC", "Pair as this, whatever the metadata and the config say") },
  async run(call) {
    const { operands, context } = call;
    const [old, given, extra] = operands;
    if (!old || !given || extra !== undefined) throw wrongUsage("mv takes a file and its new place", command);
    const from = existingFile(context.absolute(old));
    const named = path.resolve(context.cwd, given);
    const isFolder = given.endsWith("/") || given.endsWith(path.sep) || statsOf(named)?.isDirectory();
    const to = isFolder ? path.join(named, path.basename(from)) : named;
    if (to === from) throw new Problem("is there already", { file: from, advice: "Give it another name or folder." });

    const report = await movePair({ from, to }, context, syncOptionsFrom(call));
    if (report) return report;
    throw new Problem("is not a paired notebook", { file: from, advice: "Move it as any other file." });
  },
};

function existingFile(file: string): string {
  const stats = statsOf(file);
  if (!stats) throw missingFile(file);
  if (!stats.isDirectory()) return file;
  throw new Problem("is a folder", { file, advice: "Name a file of the pair, or move the folder as any other." });
}
