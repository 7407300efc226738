// Makes the virtual environment that holds JupyterLab and the extension. It is not the one of the other tests, since
// the extension puts an `nbpair` on its PATH.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { pythonEnvironment } from "./python-setup.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Installs the extension as it is now, the way a user does, and returns the environment's folder of programs. */
export function jupyterEnvironment() {
  const requirements = path.join(root, "test", "jupyter", "requirements.txt");
  const programs = pythonEnvironment(path.join(root, ".cache", "jupyter"), requirements);
  const install = ["-m", "pip", "install", "--quiet", "--force-reinstall", "--no-deps", root];
  execFileSync(path.join(programs, "python"), install, { stdio: "inherit" });
  return programs;
}

export default function setUp() {
  process.env.JUPYTER_PROGRAMS = jupyterEnvironment();
}
