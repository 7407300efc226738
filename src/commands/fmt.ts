import path from "node:path";
import { rewrite } from "./rewrite.ts";
import { formatNotebook } from "../transform/fmt/format.ts";
import type { Command } from "./command.ts";
import { CHECK_ONLY, FMT_OPTIONS, transformSettingsFrom } from "./transform-options.ts";

export const command: Command = {
  usage: "fmt [PATH...]",
  description:
    "Format the cells of notebooks, paired or not: Python with Ruff, and Markdown, JavaScript, TypeScript, JSON,\n" +
    "CSS and HTML with Prettier. Both are built in, and follow the project's settings.",
  examples: [
    ["fmt", "Format every notebook below this folder"],
    ["fmt --check nb.ipynb", "Only show what would change"],
  ],
  options: { check: CHECK_ONLY, ...FMT_OPTIONS },
  run({ operands, values: { check, ...values }, context }) {
    const given = transformSettingsFrom(values).fmt_options;
    const call = { cwd: context.cwd, named: operands.map((operand) => path.resolve(context.cwd, operand)) };
    return rewrite(operands, context, {
      edit: (notebook, subject, { fmt_options }) =>
        formatNotebook(notebook, subject, { ...fmt_options, ...given }, call),
      done: "formatted",
      mode: check ? "check" : "write",
      command: "fmt",
    });
  },
};
