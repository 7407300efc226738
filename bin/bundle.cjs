// `node bundle.cjs FILE` writes the bundle: the source's chunks, with V8's compiled form of those that are worth it.
// `node bundle.cjs --ahead` stores the chunks for a package that goes without esbuild, which is made for one platform.
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");
const zlib = require("node:zlib");
const loader = require("./load.cjs");
const packs = require("./pack.cjs");

const { ENTRIES, loaderOf, ROOT, stamp } = loader;

const OWN_INPUTS = ["package.json", "bin/bundle.cjs", "bin/make-chunks.cjs", "bin/pack.cjs", "bin/rehearse.cjs"];
const MADE_AHEAD = "bin/chunks.json";

/** @typedef {import("./make-chunks.cjs").Chunk} Chunk */
/** @typedef {import("./make-chunks.cjs").Made} Made */

/** @type {(code: string) => string} */
const wrapped = (code) => `(function (module, require, __installed) {${code}\n})`;

/** @type {(file: string) => Promise<void>} */
async function bundle(file) {
  const started = Date.now();
  const made = chunksMadeAhead() ?? (await require("./make-chunks.cjs")());
  const marked = (/** @type {string[]} */ files) => {
    // A file that was saved while esbuild ran may be newer than the bundle.
    const isSure = files.every((each) => fs.statSync(path.join(ROOT, each)).ctimeMs < started);
    return { files: files.join("\n"), stamp: isSure ? stamp(files) : "", digest: isSure ? packs.digest(files) : "" };
  };
  const rehearsed = await rehearsedScripts(made.flatMap(({ chunks }) => chunks));
  const groups = made.map(({ chunks, inputs }, at) => ({
    inputs: marked(at === 0 ? [...new Set([...OWN_INPUTS, ...inputs])] : inputs),
    chunks: chunks.map((chunk) => stored(chunk, rehearsed.get(chunk.name))),
  }));
  packs.write(file, groups);
}

/** The chunks that everyday runs load, as those leave them. @type {(chunks: Chunk[]) => Promise<Map<string, vm.Script>>} */
async function rehearsedScripts(chunks) {
  /** @type {Map<string, vm.Script>} */
  const scripts = new Map();
  const load = loaderOf((name) => {
    const code = chunks.find((chunk) => chunk.name === name)?.code;
    return code === undefined ? undefined : scripts.set(name, new vm.Script(wrapped(code))).get(name);
  });
  try {
    await require("./rehearse.cjs")(/** @type {typeof import("../src/cli.ts")} */ (load(ENTRIES.cli)).main);
  } catch (error) {
    console.error(`The rehearsal failed, so every function is compiled: ${String(error)}`);
    scripts.clear();
  }
  return scripts;
}

/** @type {() => Promise<void>} */
async function makeChunksAhead() {
  const chunks = (await require("./make-chunks.cjs")()).flatMap((made) => made.chunks);
  fs.writeFileSync(path.join(ROOT, MADE_AHEAD), JSON.stringify(chunks));
}

/** @type {() => Made[] | undefined} */
function chunksMadeAhead() {
  const file = path.join(ROOT, MADE_AHEAD);
  if (!fs.existsSync(file)) return undefined;
  return [{ chunks: JSON.parse(fs.readFileSync(file, "utf8")), inputs: [MADE_AHEAD] }];
}

/** @type {(chunk: Chunk, rehearsed: vm.Script | undefined) => import("./pack.cjs").Stored} */
function stored({ name, code, isCompiled }, rehearsed) {
  const source = Buffer.from(wrapped(code));
  if (!isCompiled) return { name, bytes: zlib.deflateRawSync(source), codeLength: 0 };
  const script = rehearsed ?? whollyCompiled(code);
  return { name, bytes: Buffer.concat([source, script.createCachedData()]), codeLength: source.length };
}

/** @type {(code: string) => vm.Script} */
function whollyCompiled(code) {
  v8.setFlagsFromString("--no-lazy");
  const script = new vm.Script(wrapped(code));
  v8.setFlagsFromString("--lazy");
  return script;
}

(process.argv[2] === "--ahead" ? makeChunksAhead() : bundle(String(process.argv[2]))).catch((error) => {
  console.error(String(error.message).split("\nRequire stack")[0]);
  process.exitCode = 1;
});
