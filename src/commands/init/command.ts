import fs from "node:fs";
import path from "node:path";
import { init } from "./init.ts";
import { RUNNERS } from "./step.ts";
import { choice, choiceIn, type Command, flag, one, stringIn, wrongUsage } from "../command.ts";

export const command: Command = {
  usage: "init [--runner RUNNER] [--git-drivers] [--strip-filter]",
  description:
    "Sets this clone up with all that the repository asks for: hooks, drivers and filter. Where it has no hook of\n" +
    "nbpair yet, adds one, and keeps everything that is there. With only --git-drivers or --strip-filter, it adds no hook.",
  examples: [
    ["init", "Set up a new clone, or add the hook to the runner that the repository has"],
    ["init --git-drivers", "Let git merge and diff notebooks by cell"],
  ],
  options: {
    runner: choice(RUNNERS, "What runs the hook (default: the one the repository has, else git)"),
    repo: one("URL", "The git URL or path from which pre-commit installs nbpair"),
    rev: one("REV", "The tag or commit that pre-commit installs"),
    "git-drivers": flag("Let git merge and diff notebooks through nbpair"),
    "strip-filter": flag("Strip notebooks as they are staged; the work tree keeps its outputs"),
  },
  run({ values, operands, context }) {
    if (operands.length > 0) throw wrongUsage("init takes no file names", command);
    const repo = stringIn(values, "repo");
    const folder = repo && path.resolve(context.cwd, repo);
    const options = {
      runner: choiceIn(values, "runner", RUNNERS),
      repo: folder && fs.existsSync(folder) ? folder : repo,
      rev: stringIn(values, "rev"),
      gitDrivers: values["git-drivers"] === true,
      stripFilter: values["strip-filter"] === true,
    };
    return init(options, context);
  },
};
