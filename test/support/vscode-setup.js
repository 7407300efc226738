// Installs VS Code, as conda-forge's code-server, and in it the extension as it is now, the way a user does.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("../..", import.meta.url));
const folder = path.join(root, ".cache", "vscode");
const run = (program, ...args) => execFileSync(program, args, { cwd: root, stdio: ["ignore", "ignore", "inherit"] });

export default function setUp() {
  const environment = path.join(folder, "code-server");
  const program = [path.join(environment, "bin", "node"), path.join(environment, "share", "code-server")];
  if (!fs.existsSync(program[1])) {
    run("micromamba", "create", "--quiet", "--yes", "--prefix", environment, "--channel", "conda-forge", "code-server");
  }
  const [vsix, installed] = [path.join(folder, "nbpair.vsix"), path.join(folder, "installed")];
  run("npm", "run", "vsix", "--", vsix);
  fs.rmSync(installed, { recursive: true, force: true });
  const extensions = path.join(installed, "extensions");
  fs.cpSync(path.join(root, "test", "vscode", "kernel"), path.join(extensions, "test.kernel-1.0.0"), {
    recursive: true,
  });
  const places = ["--config", path.join(installed, "config.yaml"), "--user-data-dir", installed];
  run(...program, ...places, "--extensions-dir", extensions, "--install-extension", vsix);
  process.env.CODE_SERVER = JSON.stringify([...program, "--extensions-dir", extensions]);
}
