// Makes the virtual environment that holds the real Python tools, and puts it first on PATH.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** Installs `requirements` into `folder` unless it already holds just those, and returns its folder of programs. */
export function pythonEnvironment(folder, requirements) {
  const programs = path.join(folder, process.platform === "win32" ? "Scripts" : "bin");
  const stamp = path.join(folder, "requirements.txt");
  if (fs.existsSync(stamp) && fs.readFileSync(stamp).equals(fs.readFileSync(requirements))) return programs;
  const run = (command, ...args) => execFileSync(command, args, { stdio: "inherit" });
  run(process.platform === "win32" ? "python" : "python3", "-m", "venv", folder);
  run(path.join(programs, "python"), "-m", "pip", "install", "--quiet", "--requirement", requirements);
  fs.copyFileSync(requirements, stamp);
  return programs;
}

export default function setUp() {
  const folder = path.join(root, ".cache", "interop");
  const programs = pythonEnvironment(folder, path.join(root, "test", "interop", "requirements.txt"));
  process.env.PATH = programs + path.delimiter + process.env.PATH;
  process.env.INTEROP_VENV = folder;
}
