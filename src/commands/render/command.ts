import { STDERR_MODES } from "../../config/render-settings.ts";
import { RUN_MODES } from "../../config/run-settings.ts";
import { choice, choiceIn, type Command, flag, many, one, stringIn, stringsIn, wrongUsage } from "../command.ts";
import { render } from "./render.ts";

const TARGETS = ["html", "latex"] as const;

export const command: Command = {
  usage: "render PATH... [-o OUT]",
  description: "Draw each notebook as one HTML file that works offline, or as LaTeX. A folder gets an index.",
  examples: [
    ["render nb.ipynb", "Write nb.html"],
    ["render nb.ipynb -o nb.tex", "Write LaTeX"],
    ["render notebooks -o site", "Draw a folder"],
  ],
  options: {
    output: { ...one("OUT", "A file, - for standard output, or a folder. Default: beside each notebook."), short: "o" },
    to: choice(TARGETS, "The kind of document. Default: html, unless OUT ends in .tex."),
    execute: choice(RUN_MODES, "Run each notebook first. Its files are not changed."),
    stderr: choice(STDERR_MODES, "What to do with output on standard error. Default: show."),
    "merge-streams": flag("Show each of a cell's streams as one block."),
    "mime-priority": many("TYPE", "Prefer this MIME type to all others. Repeat it, best first."),
    trust: flag("Let the notebook's scripts and widgets run, and the page fetch from the web."),
  },
  run({ values, operands, context }) {
    if (operands.length === 0) throw wrongUsage("render needs a notebook or a folder", command);
    const stderr = choiceIn(values, "stderr", STDERR_MODES);
    return render(operands, context, {
      output: stringIn(values, "output"),
      to: choiceIn(values, "to", TARGETS),
      execute: choiceIn(values, "execute", RUN_MODES),
      trust: values.trust === true,
      overrides: {
        ...(stderr && { output_stderr: stderr }),
        ...(values["merge-streams"] === true && { merge_streams: true }),
        mime_priority: stringsIn(values, "mime-priority"),
      },
    });
  },
};
