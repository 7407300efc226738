import { unpair } from "./pair.ts";
import { type Command, wrongUsage } from "../command.ts";

export const command: Command = {
  usage: "unpair FILE...",
  description: "Sync each pair a last time, and remove the pairing from its metadata. No file is deleted.",
  examples: [["unpair nb.ipynb", "Keep both files, and stop syncing them"]],
  options: {},
  async run({ operands, context }) {
    if (operands.length === 0) throw wrongUsage("no notebook is named", command);
    return unpair(operands, context);
  },
};
