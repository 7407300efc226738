import os from "node:os";
import path from "node:path";

/** nbpair's folder among the user's caches, or among the state that should outlive them. It may not exist yet. */
export function userFolder(kind: "cache" | "state", env: NodeJS.ProcessEnv): string {
  const named = kind === "cache" ? env.XDG_CACHE_HOME : env.XDG_STATE_HOME;
  if (named && path.isAbsolute(named)) return path.join(named, "nbpair");
  if (env.LOCALAPPDATA) return path.join(env.LOCALAPPDATA, "nbpair", kind);
  return path.join(env.HOME || os.homedir(), kind === "cache" ? ".cache" : ".local/state", "nbpair");
}
