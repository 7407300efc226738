import { jupyterFolders } from "../../../src/system/jupyter-folders.ts";

const WINDOWS = { APPDATA: "C:\\Roaming", LOCALAPPDATA: "C:\\Local", PROGRAMDATA: "C:\\All" };
const UNIX = ["/usr/local/share/jupyter", "/usr/share/jupyter"];
const SUPPORT = "/Library/Application Support/Jupyter";

test.each([
  ["linux", {}, "/me/.local/share/jupyter", UNIX],
  ["linux", { XDG_DATA_HOME: "/data" }, "/data/jupyter", UNIX],
  ["darwin", { XDG_DATA_HOME: "/data" }, "/me/Library/Jupyter", UNIX],
  ["darwin", { JUPYTER_PLATFORM_DIRS: "1" }, `/me${SUPPORT}`, [SUPPORT]],
  ["darwin", { JUPYTER_PLATFORM_DIRS: "no", JUPYTER_DATA_DIR: "/own" }, "/own", UNIX],
  ["win32", WINDOWS, "C:\\Roaming\\jupyter", []],
  ["win32", { ...WINDOWS, JUPYTER_USE_PROGRAMDATA: "1" }, "C:\\Roaming\\jupyter", ["C:\\All\\jupyter"]],
  ["win32", { ...WINDOWS, JUPYTER_PLATFORM_DIRS: "1" }, "C:\\Local\\jupyter", []],
  ["win32", {}, "\\me\\.jupyter\\data", []],
])("on %s with %j, the user's kernels are in %s", (platform, env, user, system) => {
  expect(jupyterFolders(env, platform, "/me")).toEqual({ user, system });
});
