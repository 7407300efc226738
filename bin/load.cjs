// Runs the bundle. Compiling it would take as long as a small commit does, so a command keeps V8's compiled form of it.
const path = require("node:path");
const vm = require("node:vm");
const cache = require("./cache.cjs");
const current = require("./current-bundle.cjs");

/** @typedef {{ cli(): typeof import("../src/cli.ts"), index(): object, formats(): object }} Entries */

/** @type {Entries | undefined} */
let library;

/** The library's entries share one copy of the code. @type {(entry: "index" | "formats") => object} */
exports.load = (entry) => (library ??= evaluate(current.bundle()).entries)[entry]();

/** Throws at once if nbpair cannot start. @type {(args: string[]) => Promise<void>} */
exports.runCommand = (args) => {
  const bundle = current.bundle();
  const command = args[0]?.match(/^-*([a-z]{1,20})$/)?.[1] ?? "other";
  const name = `${command}-node-${process.versions.node}-${process.arch}`;
  // V8 checks only that the source is as long as it was.
  const compiled = cache.entries(name).findLast(({ label }) => label[0] === bundle.build);
  const { script, entries, imports } = evaluate(bundle, compiled?.bytes);
  const knownRuns = compiled && !script.cachedDataRejected ? compiled.label.slice(1) : [];

  const running = entries.cli().main(args);
  return running.then((status) => {
    process.exitCode = status;
    // V8 compiles a function when it is first called. A run that loaded other modules or ended otherwise than any
    // before it has called new ones, which are worth adding.
    const run = `${imports()}:${status}`;
    const mayBeMistyped = status === 2;
    if (!mayBeMistyped && !knownRuns.includes(run))
      cache.write(name, [bundle.build, ...knownRuns, run], script.createCachedData());
  });
};

/** @type {(bundle: current.Bundle, cachedData?: Buffer) => { script: vm.Script, entries: Entries, imports(): number }} */
function evaluate({ code, build }, cachedData) {
  const script = new vm.Script(code, { filename: path.join(cache.ROOT, "dist", "bundle"), cachedData });
  const entries = /** @type {Entries} */ ({});
  let imports = 0;
  const countingRequire = (/** @type {string} */ name) => {
    imports++;
    // esbuild copies a module's own properties for each file that imports it. Two hundred import these, and get none.
    return name === "node:fs" || name === "node:path" ? Object.create(require(name)) : require(name);
  };
  script.runInThisContext()(entries, countingRequire, __filename, build);
  return { script, entries, imports: () => imports };
}
