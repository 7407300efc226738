// `node bundle.cjs FILE` writes the bundle: the source's chunks, compiled ahead or deflated.
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");
const zlib = require("node:zlib");
const chunking = require("./chunks.cjs");
const packs = require("./pack.cjs");

const { digest, ROOT, stamp, WRAPPER, write } = packs;

/** Below this, loading zlib costs more time than the room is worth. */
const SMALLEST_DEFLATED = 16_000;

/** @type {(file: string) => Promise<void>} */
async function bundle(file) {
  const started = Date.now();
  const made = await chunking.makeChunks();

  /** @type {import("./pack.cjs").Header["chunks"]} */
  const chunks = {};
  let size = 0;
  const parts = made.chunks.map(({ name, code, isCompiled }) => {
    const bytes = Buffer.from(WRAPPER[0] + code + WRAPPER[1]);
    const isDeflated = !isCompiled && bytes.length >= SMALLEST_DEFLATED;
    // V8's compiled form is four times the code's size, so large chunks that a hook does not load are deflated instead.
    const plain = isCompiled ? Buffer.concat([bytes, compiled(code)]) : bytes;
    const stored = isDeflated ? zlib.deflateRawSync(plain) : plain;
    chunks[name] = [size, stored.length, bytes.length, isDeflated];
    size += stored.length;
    return stored;
  });
  const sources = made.inputs.map(watchedFor);
  const inputs = [...new Set(["package.json", "bin/bundle.cjs", "bin/chunks.cjs", "bin/pack.cjs", ...sources])];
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
