// Installs a current git, a newer Node and the current hook runners beside those that the project itself uses.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import setUpPython from "./python-setup.js";

const root = fileURLToPath(new URL("../..", import.meta.url));

export default function setUp() {
  setUpPython();
  const folder = path.join(root, ".cache", "current");
  const [wanted, installed] = [path.join(root, "test/interop/current/package.json"), path.join(folder, "package.json")];
  process.env.CURRENT_TOOLS = folder;
  if (fs.existsSync(path.join(folder, "done")) && fs.readFileSync(installed).equals(fs.readFileSync(wanted))) return;

  fs.rmSync(folder, { recursive: true, force: true });
  const run = (command, ...args) => execFileSync(command, args, { stdio: "inherit" });
  run(
    "micromamba",
    "create",
    "--quiet",
    "--yes",
    "--prefix",
    folder,
    "--channel",
    "conda-forge",
    "git>=2.45",
    "nodejs=24",
  );
  fs.copyFileSync(wanted, installed);
  run("npm", "install", "--prefix", folder, "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error");
  fs.writeFileSync(path.join(folder, "done"), "");
}
