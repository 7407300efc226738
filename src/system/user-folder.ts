import os from "node:os";
import path from "node:path";

/** nbpair's folder among the user's caches, or among the state that should outlive them. It may not exist yet. */
export function userFolder(kind: "cache" | "state", env: NodeJS.ProcessEnv): string {
  const named = kind === "cache" ? env.XDG_CACHE_HOME : env.XDG_STATE_HOME;
  if (named && path.isAbsolute(named)) return path.join(named, "nbpair");
  if (env.LOCALAPPDATA) return path.join(env.LOCALAPPDATA, "nbpair", kind);
  return path.join(env.HOME || os.homedir(), kind === "cache" ? ".cache" : ".local/state", "nbpair");
}

/** Where Jupyter keeps a user's kernels and signatures. */
export function jupyterDataFolder(env: NodeJS.ProcessEnv): string {
  if (env.JUPYTER_DATA_DIR) return env.JUPYTER_DATA_DIR;
  const home = env.HOME || os.homedir();
  const followsPlatform = !/^(|0|0\.0|n|no|false|off)$/i.test(env.JUPYTER_PLATFORM_DIRS ?? "");
  if (process.platform === "darwin") {
    return path.join(home, "Library", followsPlatform ? "Application Support/jupyter" : "Jupyter");
  }
  const windows = followsPlatform ? env.LOCALAPPDATA : env.APPDATA;
  const data = process.platform === "win32" ? windows : env.XDG_DATA_HOME;
  return path.join(data || path.join(home, ".local", "share"), "jupyter");
}
