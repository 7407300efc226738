// Turns the TypeScript source and its libraries into one CommonJS script.
const crypto = require("node:crypto");
const path = require("node:path");
const esbuild = require("esbuild");

/** The bundle exports a function for each entry. A module runs only when it is first imported. */
const ENTRIES = `
  exports.cli = () => require("./src/cli.ts");
  exports.index = () => require("./src/index.ts");
  exports.formats = () => require("./src/formats/index.ts");`;

/** The script's value is a function that fills `exports`. @type {() => { code: string, build: string }} */
exports.bundle = () => {
  const root = path.dirname(__dirname);
  const { outputFiles } = esbuild.buildSync({
    stdin: { contents: ENTRIES, resolveDir: root },
    absWorkingDir: root,
    bundle: true,
    minify: true,
    platform: "node",
    target: "node20",
    // A script that comes from V8's cache cannot `import()`.
    supported: { "dynamic-import": false },
    external: ["#native-import", "bufferutil", "utf-8-validate"],
    define: { "import.meta.url": "__filename" },
    logLevel: "silent",
    write: false,
  });
  void esbuild.stop();
  const code = `(function (exports, require, __filename, __build) {${outputFiles[0]?.text}\n})`;
  return { code, build: crypto.createHash("sha256").update(code).digest("hex") };
};
