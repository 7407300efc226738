// A hook's runner, like `uv run`, puts nbpair on a PATH that the user's shell does not have.
import fs from "node:fs";
import path from "node:path";
import { foldersOnPath, programIn } from "./find-program.ts";
import { ENVIRONMENT_PROGRAMS, IS_WINDOWS } from "./platform.ts";
import { PYTHON_SCRIPTS } from "./python-launcher.ts";
import { fileWord, programWord } from "./shell.ts";
import { shownPath } from "./shown-path.ts";

/** Where pre-commit, prek, husky, npm and npx keep the programs of one run. */
const OF_ONE_RUN = /[\\/](node_modules[\\/]\.bin|node_env-[^\\/]+[\\/]\w+|hooks[\\/]node-[^\\/]+([\\/]bin)?)[\\/]?$/;

/** The words that start nbpair in the user's shell. `script` is the file that Node was started with. */
export function commandInShell(script: string, env: NodeJS.ProcessEnv, cwd: string): string {
  const folders = foldersOnPath(env).map((folder) => path.resolve(cwd, folder));
  const ofUvRun = env.UV_RUN_RECURSION_DEPTH && env.VIRTUAL_ENV && path.join(env.VIRTUAL_ENV, ENVIRONMENT_PROGRAMS);
  const lasting = folders.filter((folder) => !OF_ONE_RUN.test(folder) && folder !== ofUvRun);
  if (programIn(lasting, "nbpair")) return "nbpair";
  const typed = (file: string): string =>
    file.startsWith(cwd + path.sep) ? `./${shownPath(file, cwd)}` : file.replaceAll(path.sep, "/");
  const inPython = PYTHON_SCRIPTS && programIn([PYTHON_SCRIPTS], "nbpair");
  // cmd.exe takes no relative path with a slash for a program.
  if (inPython) return programWord(IS_WINDOWS ? inPython.replaceAll(path.sep, "/") : typed(inPython));
  const launcher = path.basename(script) === "nbpair" ? script : programIn(folders, "nbpair");
  const isUnderGit = env.GIT_INDEX_FILE !== undefined || env.GIT_PREFIX !== undefined;
  // Whoever typed the script's path knows how they start it.
  if (launcher === undefined && !isUnderGit && !env.PRE_COMMIT) return "nbpair";

  const hasNode = programIn(lasting, "node") !== undefined;
  // Each of Windows' shells has its own launcher, and its own way to write a program's relative path.
  if (launcher !== undefined && hasNode && !IS_WINDOWS) return fileWord(typed(launcher));
  const node = hasNode ? "node" : programWord(process.execPath.replaceAll(path.sep, "/"));
  return `${node} ${fileWord(typed(fs.realpathSync(script)))}`;
}
