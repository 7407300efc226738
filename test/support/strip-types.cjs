// Jest's transformer. It is the compiler that builds the bundle, so tests run the code that users run.
const { transformSync } = require("esbuild");

module.exports = {
  process: (source, sourcefile) =>
    transformSync(source, {
      loader: "ts",
      target: "node20",
      supported: { "import-attributes": true },
      sourcemap: "inline",
      sourcefile,
    }),
};
