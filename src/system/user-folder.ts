import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { IS_WINDOWS } from "./platform.ts";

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
