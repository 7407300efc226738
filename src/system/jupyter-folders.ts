import path from "node:path";
import { homeFolder } from "./user-folder.ts";

export const SYSTEM_PREFIXES = ["/usr/local", "/usr"];

/** Jupyter's data folders for the user, and for all users of the machine. */
export function jupyterFolders(
  env: NodeJS.ProcessEnv,
  platform = process.platform,
  home = homeFolder(env),
): { user: string; system: string[] } {
  const join = (...parts: string[]): string => (platform === "win32" ? path.win32 : path.posix).join(...parts);
  const folders = (user: string, system: string[]): { user: string; system: string[] } => ({
    user: env.JUPYTER_DATA_DIR || user,
    system,
  });
  const followsPlatform = isOn(env.JUPYTER_PLATFORM_DIRS);
  if (platform === "win32") {
    const appData = followsPlatform ? env.LOCALAPPDATA : env.APPDATA;
    const user = appData ? join(appData, "jupyter") : join(env.JUPYTER_CONFIG_DIR || join(home, ".jupyter"), "data");
    // Any user may write to ProgramData, so Jupyter looks there only when told to.
    return folders(
      user,
      env.PROGRAMDATA && isOn(env.JUPYTER_USE_PROGRAMDATA) ? [join(env.PROGRAMDATA, "jupyter")] : [],
    );
  }
  const system = SYSTEM_PREFIXES.map((prefix) => join(prefix, "share", "jupyter"));
  if (platform !== "darwin") return folders(join(env.XDG_DATA_HOME || join(home, ".local/share"), "jupyter"), system);
  const support = "/Library/Application Support/Jupyter";
  return followsPlatform ? folders(join(home, support), [support]) : folders(join(home, "Library/Jupyter"), system);
}

/** As Jupyter reads a switch in the environment. */
export const isOn = (variable: string | undefined): boolean =>
  variable !== undefined && !/^(no?|false|off|0|0\.0)$/i.test(variable);
