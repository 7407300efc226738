// How git finds nbpair. Hooks, drivers and committed config all say `git nbpair`, which holds no path of one machine.
// Git takes that for the program `git-nbpair` on the PATH, or else for an alias in the clone's own config. So a shell
// with no environment activated, or a GUI, finds it too, and only the alias needs mending when the install moves.
import fs from "node:fs";
import path from "node:path";
import { isWithin } from "../../pairing/notebook-name.ts";
import { programIn } from "../../system/find-program.ts";
import { installed } from "../../system/packages.ts";
import { PYTHON_SCRIPTS } from "../../system/python-launcher.ts";
import { shWord } from "../../system/shell.ts";
import type { GitConfig } from "./clone.ts";
import type { Runner, Setting } from "./step.ts";

export const GIT_NBPAIR = "git nbpair";
const ALIAS = "alias.nbpair";
const PROGRAM = "nbpair.program";
const SCRIPT_IN_PROJECT = "node_modules/nbpair/bin/nbpair.cjs";
const GONE = "nbpair is no longer where this clone expects it. Install it, and run: nbpair init";

/** What release 0.1 wrote into a clone: a name that only some shells find, or a path that nothing mends. */
const DIRECT_COMMAND = /^(\s*)(nbpair|node (\S*nbpair\.cjs|'.*nbpair\.cjs'))(?= )/;

export const throughGit = (line: string): string => line.replace(DIRECT_COMMAND, `$1${GIT_NBPAIR}`);

/** An npm project's own nbpair is named directly, so that `npm install` alone sets a clone up. */
export function committedCommand(top: string, runner: Runner): string {
  if (!fs.existsSync(path.join(top, SCRIPT_IN_PROJECT))) return GIT_NBPAIR;
  // On Windows the other is a shell script, which pre-commit cannot start.
  return runner === "pre-commit" ? `node ${SCRIPT_IN_PROJECT}` : "node_modules/.bin/nbpair";
}

/** The settings that point `git nbpair` at this install. An alias that the user wrote stays. */
export function aliasSettings(top: string, config: GitConfig): Setting[] {
  if (config.has(ALIAS) && !config.has(PROGRAM)) return [];
  const launcher = PYTHON_SCRIPTS === undefined ? undefined : programIn([PYTHON_SCRIPTS], "git-nbpair");
  const program = launcher ?? scriptFor(top);
  const start = launcher ? [] : [`node=${pathWord(process.execPath)}`, 'test -x "$node" || node=node'];
  // The second place is for a repository that was moved together with its environment.
  const places = isWithin(program, top)
    ? `${pathWord(program)} "$top"/${pathWord(path.relative(top, program))}`
    : pathWord(program);
  const script = [
    // Git starts an alias at the top of the work tree, and `git-nbpair` in the user's folder.
    "top=$PWD",
    'cd "./$GIT_PREFIX"',
    ...start,
    `for program in ${places}; do test -f "$program" && exec ${launcher ? "" : '"$node" '}"$program" "$@"; done`,
    `echo ${shWord(GONE)} >&2`,
    "exit 2",
  ];
  const settings: Setting[] = [
    [PROGRAM, program],
    // For python/nbpair/node.py.
    ["nbpair.node", process.execPath],
    [ALIAS, `!start() { ${script.join("; ")}; }; start`],
  ];
  return settings.filter(([key, value]) => config.get(key) !== value);
}

/** Whether `git nbpair` works from any shell. Nothing is started to find out, since it may lie in the repository. */
export function hasWorkingAlias(config: GitConfig): boolean {
  const program = config.get(PROGRAM);
  return config.has(ALIAS) && (program === undefined || fs.existsSync(program));
}

/** The project's own comes first, as it does for npx. */
function scriptFor(top: string): string {
  const inProject = path.join(top, SCRIPT_IN_PROJECT);
  return fs.existsSync(inProject)
    ? inProject
    : path.join(path.dirname(installed.resolve("#native-import")), "nbpair.cjs");
}

const pathWord = (file: string): string => shWord(file.replaceAll(path.sep, "/"));
