// `node scripts/ready-copy.js FOLDER` makes a copy of nbpair for another package to carry. It is bundled already, holds
// no program made for one platform, and writes nothing into its own folder. Start it as `node FOLDER/bin/nbpair.cjs`.
import fs from "node:fs";
import path from "node:path";
import cache from "../bin/cache.cjs";
import current from "../bin/current-bundle.cjs";

const OWN_FILES = ["bin", "package.json", "nbpair.schema.json", "LICENSE"];
const BUNDLER = /^node_modules\/@?esbuild(\/|$)/;

const [folder] = process.argv.slice(2);
if (folder === undefined || fs.existsSync(folder)) {
  console.error("Usage: node scripts/ready-copy.js FOLDER, which must not exist yet");
  process.exit(2);
}

// Some libraries are loaded from their own files, and the bundled ones bring their licences this way.
const { packages } = JSON.parse(fs.readFileSync(path.join(cache.ROOT, "package-lock.json"), "utf8"));
const libraries = Object.entries(packages)
  .filter(([name, { dev, optional, devOptional }]) => name !== "" && !dev && !optional && !devOptional)
  .map(([name]) => name)
  .filter((name) => !BUNDLER.test(name));
// The lock lists a library's own node_modules too.
const filter = (file) => path.basename(file) !== "node_modules";
for (const name of [...OWN_FILES, ...libraries]) {
  fs.cpSync(path.join(cache.ROOT, name), path.join(folder, name), { recursive: true, filter });
}

const { code, build } = current.bundle();
fs.mkdirSync(path.join(folder, "dist"));
fs.writeFileSync(path.join(folder, "dist", "bundle"), cache.labelled([build], Buffer.from(code)));
