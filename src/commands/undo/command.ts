import { keptRuns, undo } from "./undo.ts";
import { table } from "../../terminal/table.ts";
import { shownPath } from "../../system/shown-path.ts";
import { printableLine } from "../../system/printable.ts";
import { UNDO_LIMITS } from "../../stores/undo-store.ts";
import { type Command, flag, one, stringIn, wrongUsage } from "../command.ts";

const { days, runs: most, bytes } = UNDO_LIMITS;

export const command: Command = {
  usage: "undo [PATH] [--list] [--run ID]",
  description: `Restore what nbpair's last write replaced: in a file's pair, below a folder, or anywhere in the work tree. What is\nthere now is kept too. Copies stay for ${days} days, ${most} runs or ${bytes / 2 ** 20} MB, whichever is reached first.`,
  examples: [
    ["undo", "Take back the last run"],
    ["undo nb.py", "Take back the last write to this pair"],
    ["undo --list", "Show what is kept"],
  ],
  options: { list: flag("Show what is kept"), run: one("ID", "Take back this run, from --list, and not the last") },
  async run({ values, operands, context }) {
    if (operands.length > 1) throw wrongUsage("undo takes one path", command);
    if (!values.list) return undo(operands[0], { run: stringIn(values, "run") }, context);
    const shown = (file: string): string => shownPath(file, context.cwd);
    const runs = (await keptRuns(operands[0], context)).runs.map(({ id, time, writes, relocations }) => ({
      id,
      time: new Date(time).toISOString(),
      files: writes
        .filter(({ isRecord }) => !isRecord)
        .map(({ file, copy }) => ({ file: shown(file), copy: copy ?? null })),
      moves: relocations.flatMap(({ moves }) => moves.map(({ from, to }) => ({ from: shown(from), to: shown(to) }))),
    }));
    const rows = runs.flatMap(({ id, time, files, moves }) => {
      const row = (what: string, file: string): string[] => [
        id,
        new Date(time).toLocaleString("sv"),
        what,
        printableLine(file),
      ];
      return [
        ...files.map(({ file, copy }) => row(copy ? "replaced" : "created", file)),
        ...moves.map(({ from, to }) => row("moved", `${from} to ${to}`)),
      ];
    });
    return {
      findings: [],
      data: { runs },
      text: rows.length > 0 ? table([["Run", "Time", "Write", "File"], ...rows]) : "Nothing is kept.\n",
    };
  },
};
