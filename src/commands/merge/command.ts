import { mergeFiles } from "./merge.ts";
import { choice, choiceIn, type Command, wrongUsage } from "../command.ts";

const SIDES = ["ours", "theirs"] as const;

export const command: Command = {
  usage: "merge BASE OURS THEIRS [MARKER_SIZE [PATH]]",
  description:
    "Merge two versions of a notebook by cell, then by line, and leave the result in OURS. " +
    "A conflict is marked inside its cell and makes the exit status 1. " +
    "As git's merge driver: nbpair merge -- %O %A %B %L %P",
  examples: [["merge base.ipynb ours.ipynb theirs.ipynb", "Merge into ours.ipynb"]],
  options: { prefer: choice(SIDES, "Settle the places that conflict with this side's version") },
  async run({ operands, values, context }) {
    const [base, ours, theirs, size = "7", name, ...more] = operands;
    if (base === undefined || ours === undefined || theirs === undefined || more.length > 0) {
      throw wrongUsage("merge takes three files", command);
    }
    if (!/^[1-9]\d{0,3}$/.test(size)) throw wrongUsage(`"${size}" is no length for a conflict marker`, command);
    const options = { markerSize: Number(size), name, prefer: choiceIn(values, "prefer", SIDES) };
    return mergeFiles({ base, ours, theirs }, options, context);
  },
};
