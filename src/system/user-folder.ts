import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { IS_MACOS, IS_WINDOWS } from "./platform.ts";

/** As Python has it. On Windows, git sets `HOME` for its hooks, in some firms to a network drive. */
export function homeFolder(env: NodeJS.ProcessEnv): string {
  return (IS_WINDOWS ? env.USERPROFILE : env.HOME) || os.homedir();
}

/** nbpair's folder among the user's caches, or among the state that should outlive them. It may not exist yet. */
export function userFolder(kind: "cache" | "state", env: NodeJS.ProcessEnv, platform = process.platform): string {
  const named = kind === "cache" ? env.XDG_CACHE_HOME : env.XDG_STATE_HOME;
  if (named && path.isAbsolute(named)) return path.join(named, "nbpair");
  if (env.LOCALAPPDATA) return path.join(env.LOCALAPPDATA, "nbpair", kind);
  const home = homeFolder(env);
  const asOnLinux = path.join(home, kind === "cache" ? ".cache" : ".local/state", "nbpair");
  // On macOS, that folder is in use if version 0.1 made it.
  if (platform !== "darwin" || fs.existsSync(asOnLinux)) return asOnLinux;
  return path.join(home, "Library", kind === "cache" ? "Caches" : "Application Support", "nbpair");
}

/** Where Jupyter keeps a user's kernels and signatures. */
export function jupyterDataFolder(env: NodeJS.ProcessEnv): string {
  if (env.JUPYTER_DATA_DIR) return path.resolve(env.JUPYTER_DATA_DIR);
  const home = homeFolder(env);
  const followsPlatform = !/^(|0|0\.0|n|no|false|off)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "");
  if (IS_MACOS) return path.join(home, "Library", followsPlatform ? "Application Support/jupyter" : "Jupyter");
  if (!IS_WINDOWS) return path.join(env.XDG_DATA_HOME || path.join(home, ".local", "share"), "jupyter");
  const data = followsPlatform ? env.LOCALAPPDATA : env.APPDATA;
  return data ? path.join(data, "jupyter") : path.join(home, ".jupyter", "data");
}

/** Where Jupyter looks for the kernels of all users. */
export function sharedJupyterFolders({ PROGRAMDATA }: NodeJS.ProcessEnv): string[] {
  if (!IS_WINDOWS) return ["/usr/local/share/jupyter", "/usr/share/jupyter"];
  return PROGRAMDATA ? [path.join(PROGRAMDATA, "jupyter")] : [];
}
