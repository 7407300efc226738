// A hook's runner puts nbpair on a PATH that the user's shell does not have.
import fs from "node:fs";
import path from "node:path";
import { foldersOnPath, programIn } from "./find-program.ts";
import { IS_WINDOWS } from "./platform.ts";
import { fileWord, programWord } from "./shell.ts";
import { shownPath } from "./shown-path.ts";

/** Where pre-commit, prek, husky, npm and npx keep the programs of one run. */
const OF_ONE_RUN = /[\\/](node_modules[\\/]\.bin|node_env-[^\\/]+[\\/]\w+|hooks[\\/]node-[^\\/]+([\\/]bin)?)[\\/]?$/;

/** The words that start nbpair in the user's shell. `script` is the file that Node was started with. */
export function commandInShell(script: string, env: NodeJS.ProcessEnv, cwd: string): string {
  const folders = foldersOnPath(env).map((folder) => path.resolve(cwd, folder));
  const lasting = folders.filter((folder) => !OF_ONE_RUN.test(folder));
  if (programIn(lasting, "nbpair")) return "nbpair";
  const launcher = path.basename(script) === "nbpair" ? script : programIn(folders, "nbpair");
  // Whoever typed the script's path knows how they start it.
  if (launcher === undefined && !env.GIT_INDEX_FILE && !env.PRE_COMMIT) return "nbpair";

  const typed = (file: string): string =>
    file.startsWith(cwd + path.sep) ? `./${shownPath(file, cwd)}` : file.replaceAll(path.sep, "/");
  const hasNode = programIn(lasting, "node") !== undefined;
  // Each of Windows' shells has its own launcher, and its own way to write a program's relative path.
  if (launcher !== undefined && hasNode && !IS_WINDOWS) return fileWord(typed(launcher));
  const node = hasNode ? "node" : programWord(process.execPath.replaceAll(path.sep, "/"));
  return `${node} ${fileWord(typed(fs.realpathSync(script)))}`;
}
