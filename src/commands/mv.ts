import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { move } from "../pipeline/move/move.ts";
import { missingFile, statsOf } from "../system/files.ts";
import { type Command, one, wrongUsage } from "./command.ts";
import { syncOptionsFrom } from "./sync-options.ts";

export const command: Command = {
  usage: "mv OLD NEW",
  description:
    "Move or rename all files of a pair, ignored ones too. OLD is one of them, and NEW its new name or a folder.\nIf OLD is a folder, it is moved whole, and the twins of its pairs follow. Nothing is overwritten or staged.",
  examples: [
    ["mv nb.ipynb rain.ipynb", "Rename the notebook and its twins"],
    ["mv nb.py archive/", "Move them into a folder"],
    ["mv notebooks/q1 notebooks/spring", "Rename a folder, and that of its twins"],
  ],
  options: { formats: one("SPEC", "Pair as this, whatever the metadata and the config say") },
  async run(call) {
    const { operands, context } = call;
    const [old, given, extra] = operands;
    if (!old || !given || extra !== undefined)
      throw wrongUsage("mv takes a file or folder, and its new place", command);
    const [from, named] = [path.resolve(context.cwd, old), path.resolve(context.cwd, given)];
    const source = statsOf(from);
    if (!source) throw missingFile(from);
    // As for `mv`, a closing slash does not make a folder's new name its new parent.
    const isParent = statsOf(named)?.isDirectory() ?? (!source.isDirectory() && /[\\/]$/.test(given));
    const to = isParent ? path.join(named, path.basename(from)) : named;
    if (to === from) throw new Problem("is there already", { file: from, advice: "Give it another name or folder." });

    const report = await move({ from, to }, context, syncOptionsFrom(call));
    if (report) return report;
    throw new Problem("is not a paired notebook", { file: from, advice: "Move it as any other file." });
  },
};
