import fs from "node:fs";
import path from "node:path";
import { shWord } from "../../system/shell.ts";
import { findProgram } from "../../system/find-program.ts";
import { installed } from "../../system/packages.ts";

export const PROJECT_COMMAND = "node_modules/.bin/nbpair";

/** On Windows that is a shell script, which pre-commit cannot start. */
export const PROJECT_COMMAND_WITHOUT_SHELL = "node node_modules/nbpair/bin/nbpair.cjs";

/** How a shell starts nbpair. */
export interface OwnCommand {
  /** The folder of the package that is running. */
  readonly home: string;
  /** For files that are committed, and so may name no path of this machine. Undefined when nbpair is not installed. */
  readonly shared: string | undefined;
  /** For files under .git. They serve every worktree, and a new worktree has no node_modules. */
  readonly local: string;
}

export function ownCommand(top: string): OwnCommand {
  const bin = path.dirname(installed.resolve("#native-import"));
  const found = findProgram("nbpair", top);
  // npx and npm scripts put a node_modules on PATH that git will not have.
  const isOnPath = found !== undefined && path.basename(path.dirname(found)) !== ".bin";
  const own = path.join(top, "node_modules", "nbpair", "bin");
  const isDependency = fs.existsSync(own);
  const script = path.join(isDependency ? own : bin, "nbpair.cjs").replaceAll(path.sep, "/");
  return {
    home: path.dirname(bin),
    shared: isDependency ? PROJECT_COMMAND : isOnPath ? "nbpair" : undefined,
    local: isOnPath ? "nbpair" : `node ${shWord(script)}`,
  };
}
