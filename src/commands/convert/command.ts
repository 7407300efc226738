import { convert } from "./convert.ts";
import { type Command, wrongUsage } from "../command.ts";
import { CONVERT_OPTIONS, convertOptionsFrom, METADATA_OPTIONS } from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

export const command: Command = {
  usage: "convert --to FORMAT [-o OUT] FILE...",
  description: "Convert notebooks one way. The result is named after its source; - is standard input or output.",
  examples: [
    ["convert --to py:percent nb.ipynb", "Write nb.py"],
    ["convert --to ipynb --update nb.py", "Write nb.ipynb, and keep its outputs"],
    ["convert --to md -o - nb.ipynb", "Print it as Markdown"],
  ],
  options: { ...CONVERT_OPTIONS, ...METADATA_OPTIONS, ...TRANSFORM_OPTIONS },
  async run(call) {
    const options = convertOptionsFrom(call);
    if (!options.to && options.output === undefined) throw wrongUsage("neither --to nor --output is given", command);
    if (call.operands.length === 0) throw wrongUsage("no notebook is named", command);
    return convert(call.operands, options, call.context);
  },
};
