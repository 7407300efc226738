import { type Command, flag, one, stringIn, TRUST, wrongUsage } from "../command.ts";
import { show } from "./show.ts";

export const command: Command = {
  usage: "show PATH [--cell N]",
  description:
    "Print a notebook, or the pair of a twin, as short Markdown: each cell with its line in the twin and its outputs. " +
    "An image becomes a file in your cache folder. Nothing is run, and the pair is not written to.",
  examples: [
    ["show analysis.py", "Every cell, with the outputs of its notebook"],
    ["show analysis.py --cell 3 --full", "One cell, with nothing clipped"],
  ],
  options: {
    cell: one("N", "Show only this cell; the first is 1"),
    full: flag("Do not clip long outputs and long lines"),
    trust: TRUST,
  },
  asksForTrust: true,
  async run({ values, operands, context }) {
    const [file, ...more] = operands;
    if (file === undefined || more.length > 0) throw wrongUsage("show takes one notebook", command);
    const cell = stringIn(values, "cell");
    if (cell !== undefined && !/^[1-9]\d*$/.test(cell)) throw wrongUsage("--cell takes a number from 1", command);
    const request = {
      cell: cell === undefined ? undefined : Number(cell),
      length: values.full ? "full" : "clipped",
    } as const;
    const outcome = await show(file, request, context);
    return values.json ? { ...outcome, output: undefined } : outcome;
  },
};
