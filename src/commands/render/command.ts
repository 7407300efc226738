import path from "node:path";
import { STDERR_MODES } from "../../config/render-settings.ts";
import { RUN_MODES } from "../../config/run-settings.ts";
import { CONTENTS_FILE } from "../../render/book/contents.ts";
import { statsOf } from "../../system/files.ts";
import { choice, choiceIn, type Command, flag, many, one, stringIn, stringsIn, wrongUsage } from "../command.ts";
import { renderBook } from "./book.ts";
import { render } from "./render.ts";
import type { RenderRequest } from "./source.ts";

const TARGETS = ["html", "latex"] as const;

export const command: Command = {
  usage: "render PATH... [-o OUT]",
  description:
    "Draw each notebook as one HTML file that works offline, or as LaTeX. A folder gets an index, and one with a _toc.yml is a book.",
  examples: [
    ["render nb.ipynb", "Write nb.html"],
    ["render nb.ipynb -o nb.tex", "Write LaTeX"],
    ["render notebooks -o site", "Draw a folder, or a book"],
    ["render book -o book.tex", "Write a book as one LaTeX document"],
  ],
  options: {
    output: { ...one("OUT", "A file, - for standard output, or a folder. Default: beside each notebook."), short: "o" },
    to: choice(TARGETS, "The kind of document. Default: html, unless OUT ends in .tex."),
    execute: choice(RUN_MODES, "Run each notebook first. Its files are not changed."),
    stderr: choice(STDERR_MODES, "What to do with output on standard error. Default: show."),
    "merge-streams": flag("Show each of a cell's streams as one block."),
    "mime-priority": many("TYPE", "Prefer this MIME type to all others. Repeat it, best first."),
    "no-ansi": flag("Show printed text and tracebacks without their colours."),
    trust: flag("Let the notebook's scripts, widgets and charts run, and the page fetch from the web."),
  },
  async run({ values, operands, context }) {
    if (operands.length === 0) throw wrongUsage("render needs a notebook or a folder", command);
    const stderr = choiceIn(values, "stderr", STDERR_MODES);
    const output = stringIn(values, "output");
    const request: RenderRequest = {
      output,
      to: choiceIn(values, "to", TARGETS) ?? (/\.tex$/i.test(output ?? "") ? "latex" : "html"),
      execute: choiceIn(values, "execute", RUN_MODES),
      trust: values.trust === true,
      overrides: {
        ...(stderr && { output_stderr: stderr }),
        ...(values["merge-streams"] === true && { merge_streams: true }),
        ...(values["no-ansi"] === true && { render_text_lexer: "none", render_error_lexer: "none" }),
        mime_priority: stringsIn(values, "mime-priority"),
      },
    };
    const folder = path.resolve(context.cwd, operands[0] ?? "");
    const isBook = operands.length === 1 && statsOf(path.join(folder, CONTENTS_FILE)) !== undefined;
    return isBook ? renderBook(folder, request, context) : render(operands, request, context);
  },
};
