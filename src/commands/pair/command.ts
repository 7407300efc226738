import { pair } from "./pair.ts";
import { type Command, grouped, one, wrongUsage } from "../command.ts";
import { METADATA_OPTIONS, SYNC_OPTIONS, syncOptionsFrom } from "../sync-options.ts";

export const command: Command = {
  usage: "pair --formats SPEC FILE...",
  description:
    "Write a pairing into each notebook's metadata, and create its twins. To pair a whole folder, use jupytext.toml.",
  examples: [
    ["pair --formats ipynb,py:percent nb.ipynb", "Pair a notebook with a script"],
    ["pair --formats ipynb,md:myst nb.ipynb", "Pair it with MyST Markdown"],
  ],
  options: {
    ...SYNC_OPTIONS,
    ...grouped("Pairing and syncing", { formats: one("SPEC", "The pairing, such as ipynb,py:percent") }),
    ...METADATA_OPTIONS,
  },
  async run(call) {
    const options = syncOptionsFrom(call);
    if (!options.formats || options.formats.length < 2)
      throw wrongUsage("--formats must name two formats or more", command);
    if (call.operands.length === 0) throw wrongUsage("no notebook is named", command);
    return pair(call.operands, options.formats, options, call.context);
  },
};
