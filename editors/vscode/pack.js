// `npm run vsix -- FILE` writes the extension, with a copy of nbpair in it, as a package for `code --install-extension`.
import { execFileSync, execSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const here = path.dirname(fileURLToPath(import.meta.url));
const root = path.join(here, "..", "..");
// npm runs a script in the package's folder, and notes the user's in this variable.
const file = path.resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "nbpair.vsix");

if (!fs.existsSync(path.join(here, "node_modules", "@vscode", "vsce"))) {
  execSync("npm ci --ignore-scripts --no-audit --no-fund", { cwd: here, stdio: "inherit" });
}
const { createVSIX } = await import("@vscode/vsce");

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-vsix-"));
try {
  await build({
    entryPoints: [path.join(here, "src", "extension.ts")],
    outfile: path.join(folder, "extension.cjs"),
    bundle: true,
    platform: "node",
    target: "node20",
    external: ["vscode"],
  });
  execFileSync(process.execPath, [path.join(root, "scripts", "ready-copy.js"), path.join(folder, "program")]);
  for (const name of ["package.json", "README.md", "../../LICENSE"]) {
    fs.copyFileSync(path.join(here, name), path.join(folder, path.basename(name)));
  }
  fs.writeFileSync(path.join(folder, ".vscodeignore"), "**/*.map\n**/*.d.{ts,cts,mts}\n");
  await createVSIX({ cwd: folder, packagePath: file, dependencies: false, allowMissingRepository: true });
} finally {
  fs.rmSync(folder, { recursive: true });
}
