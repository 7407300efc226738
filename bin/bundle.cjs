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
    // A script that comes from V8's cache cannot `import()`, and in a raw template no character can be escaped.
    supported: { "dynamic-import": false, "template-literal": false },
    external: ["#native-import", "bufferutil", "utf-8-validate"],
    define: { "import.meta.url": "__filename" },
    logLevel: "silent",
    write: false,
  });
  void esbuild.stop();
  // One character beyond ASCII would double the script in memory. esbuild leaves those of regular expressions.
  const text = outputFiles[0]?.text.replace(
    /[^\0-\x7f]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
  const code = `(function (exports, require, __filename, __build) {${text}\n})`;
  return { code, build: crypto.createHash("sha256").update(code).digest("hex") };
};
