// Writes lib/, the library's entries and their types. They are committed, since an install runs no script.
// With --check it writes nothing, and fails if they are out of date.
import fs from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { generateDtsBundle } from "dts-bundle-generator";
import prettier from "prettier";

const NOTE = "// Written by `npm run lib`.\n";
const ENTRIES = { index: "src/index.ts", formats: "src/formats/index.ts" };
const at = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));
const { load } = createRequire(import.meta.url)("../bin/load.cjs");

const [types] = generateDtsBundle(
  [{ filePath: at(ENTRIES.index), output: { noBanner: true, exportReferencedTypes: false } }],
  {
    preferredConfigPath: at("tsconfig.json"),
  },
);
const formatTypes = [
  ...fs.readFileSync(at(ENTRIES.formats), "utf8").matchAll(/^export (?:type )?(?:\{(.*?)\}|(?:function )?(\w+))/gms),
]
  .flatMap(([, list, name]) => (list ?? name).split(","))
  .map((name) => name.trim().replace(/^type /, ""));

// One set of declarations serves both entries, so that a notebook from one is a notebook to the other.
const files = {
  "lib/index.d.cts": types,
  "lib/formats.d.cts": `export { ${formatTypes.filter(Boolean).join()} } from "./index.cjs";`,
};
for (const entry of Object.keys(ENTRIES)) {
  files[`lib/${entry}.cjs`] = `module.exports = require("../bin/load.cjs").load("${entry}");`;
  files[`lib/${entry}.mjs`] =
    `import library from "./${entry}.cjs";\n\nexport const { ${Object.keys(load(entry)).join()} } = library;`;
  files[`lib/${entry}.d.mts`] = `export * from "./${entry}.cjs";`;
}

fs.mkdirSync(at("lib"), { recursive: true });
for (const [name, code] of Object.entries(files)) {
  const filepath = at(name);
  const text = await prettier.format(NOTE + code, { ...(await prettier.resolveConfig(filepath)), filepath });
  if (!process.argv.includes("--check")) fs.writeFileSync(filepath, text);
  else if (!fs.existsSync(filepath) || fs.readFileSync(filepath, "utf8") !== text) {
    console.error(`${name} is out of date. Run \`npm run lib\`.`);
    process.exitCode = 1;
  }
}
