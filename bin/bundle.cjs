// `node bundle.cjs FILE` bundles the source into chunks that load on demand, and compiles them ahead.
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");
const zlib = require("node:zlib");
const packs = require("./pack.cjs");

const { digest, ROOT, stamp, WRAPPER, write } = packs;

const ENTRIES = { cli: "src/cli.ts", index: "src/index.ts", formats: "src/formats/index.ts" };
/** These load files of their own at run time, or are optional. */
const EXTERNAL = [
  "#native-import",
  "@astral-sh/ruff-wasm-nodejs",
  "bufferutil",
  "iconv-lite",
  "prettier",
  "utf-8-validate",
  "zeromq",
];
/** V8's compiled form is four times the code's size, so what a plain hook run does not load is kept small instead. */
const OFF_THE_HOOK = [
  /^src\/(execute|render|setup|transform\/\w+)\//,
  /^src\/(commands|operations|report\/messages)\/(diff|fmt|init|merge|render|run)\b/,
  /node_modules\/(?!@?simple-git|diff-sequences|picomatch|smol-toml)/,
];
/** Below this, loading zlib costs more time than the room is worth. */
const SMALLEST_DEFLATED = 16_000;

/** @type {(file: string) => Promise<void>} */
async function bundle(file) {
  const esbuild = require("esbuild");
  const started = Date.now();
  // esbuild splits only ES modules, and Node starts faster on CommonJS, so each chunk is converted afterwards.
  const { outputFiles, metafile } = await esbuild.build({
    absWorkingDir: ROOT,
    entryPoints: ENTRIES,
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: EXTERNAL,
    define: { "import.meta.url": "__loader" },
    metafile: true,
    write: false,
    logLevel: "silent",
  });
  const converted = await Promise.all(
    outputFiles.map(async (output) => {
      const { code } = await esbuild.transform(output.text, {
        format: "cjs",
        minify: true,
        supported: { "dynamic-import": false },
      });
      const name = path.basename(output.path);
      return { name: `./${name}`, code, isRare: isOffTheHook(metafile.outputs[`dist/${name}`]?.inputs ?? {}) };
    }),
  );

  /** @type {import("./pack.cjs").Header["chunks"]} */
  const chunks = {};
  let size = 0;
  const parts = converted.map(({ name, code, isRare }) => {
    const bytes = Buffer.from(code);
    const isDeflated = isRare && bytes.length >= SMALLEST_DEFLATED;
    const plain = isRare ? bytes : Buffer.concat([bytes, compiled(code)]);
    const stored = isDeflated ? zlib.deflateRawSync(plain) : plain;
    chunks[name] = [size, stored.length, bytes.length, isDeflated];
    size += stored.length;
    return stored;
  });
  const sources = Object.keys(metafile.inputs).map(watchedFor);
  const inputs = [...new Set(["package.json", "bin/bundle.cjs", "bin/pack.cjs", ...sources])];
  // A file that was saved while esbuild ran may be newer than the bundle.
  const isSure = inputs.every(
    (input) => (fs.statSync(path.join(ROOT, input), { throwIfNoEntry: false })?.ctimeMs ?? 0) < started,
  );
  write(
    file,
    { inputs, size, chunks, stamp: isSure ? stamp(inputs) : "", digest: isSure ? digest(inputs) : "" },
    parts,
  );
}

/** Goes by most of a chunk's bytes. @type {(inputs: Record<string, { bytesInOutput: number }>) => boolean} */
function isOffTheHook(inputs) {
  let lead = 0;
  for (const [input, { bytesInOutput }] of Object.entries(inputs)) {
    lead += OFF_THE_HOOK.some((pattern) => pattern.test(input)) ? bytesInOutput : -bytesInOutput;
  }
  return lead > 0;
}

/** A dependency changes only together with its package.json. @type {(input: string) => string} */
function watchedFor(input) {
  const dependency = /^.*node_modules\/(@[^/]+\/)?[^/]+\//.exec(input);
  return dependency ? `${dependency[0]}package.json` : input;
}

/** V8 compiles a function when it is first called; the cache should hold them all. @type {(code: string) => Buffer} */
function compiled(code) {
  v8.setFlagsFromString("--no-lazy");
  const script = new vm.Script(WRAPPER[0] + code + WRAPPER[1]);
  v8.setFlagsFromString("--lazy");
  return script.createCachedData();
}

bundle(String(process.argv[2])).catch((error) => {
  console.error(String(error.message).split("\nRequire stack")[0]);
  process.exitCode = 1;
});
