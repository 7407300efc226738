// `node bundle.js FOLDER` writes the plugin as a prebuilt extension of JupyterLab. The plugin needs no library that
// JupyterLab does not share with it, so esbuild will do, and a `pip install` is spared JupyterLab's own builder.
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import loader from "../../bin/load.cjs";

const here = path.dirname(fileURLToPath(import.meta.url));
const [folder] = process.argv.slice(2);
const { name, version, description, license } = JSON.parse(fs.readFileSync(path.join(here, "package.json"), "utf8"));

const formats = loader.load("formats").allFormats();
const { outputFiles, metafile } = await build({
  entryPoints: [path.join(here, "src", "index.ts")],
  bundle: true,
  format: "cjs",
  target: "es2020",
  packages: "external",
  loader: { ".css": "text" },
  define: { TEXT_EXTENSIONS: JSON.stringify([...new Set(formats.flatMap(({ extensions }) => extensions))]) },
  tsconfigRaw: {},
  metafile: true,
  write: false,
});
const shared = [...new Set(Object.values(metafile.outputs).flatMap(({ imports }) => imports.map(({ path }) => path)))];

/** A container of Module Federation, which is what JupyterLab loads. This function's source is sent to the browser. */
function container(names, run) {
  let scope;
  const load = async (name) => [name, (await Object.values(scope[name])[0].get())()];
  return {
    init: (given) => void (scope = given),
    async get() {
      const libraries = new Map(await Promise.all(names.map(load)));
      const module = {};
      run(module, (name) => libraries.get(name));
      return () => module.exports;
    },
  };
}

const code = `(window._JUPYTERLAB ??= {})[${JSON.stringify(name)}] = (${container})(
${JSON.stringify(shared)}, (module, require) => {\n${outputFiles[0].text}});\n`;
// Browsers keep an extension's files for good, so a new version needs a new name.
const entry = `static/remoteEntry.${outputFiles[0].hash.replace(/\W/g, "")}.js`;
const jupyterlab = { extension: true, _build: { load: entry, extension: "./extension" } };
fs.mkdirSync(path.join(folder, "static"), { recursive: true });
fs.writeFileSync(path.join(folder, entry), code);
fs.writeFileSync(
  path.join(folder, "package.json"),
  JSON.stringify({ name, version, description, license, jupyterlab }),
);
