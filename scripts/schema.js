// Writes nbpair.schema.json from the settings that the source declares.
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "esbuild";
import { format, resolveConfig } from "prettier";

const inProject = (file) => fileURLToPath(new URL(`../${file}`, import.meta.url));
const outfile = inProject(".cache/schema.mjs");
const target = inProject("nbpair.schema.json");

await build({
  entryPoints: [inProject("src/config/schema.ts")],
  outfile,
  bundle: true,
  format: "esm",
  packages: "external",
  platform: "node",
});
const { configSchema } = await import(pathToFileURL(outfile).href);
const options = { ...(await resolveConfig(target)), filepath: target };
fs.writeFileSync(target, await format(JSON.stringify(configSchema()), options));
