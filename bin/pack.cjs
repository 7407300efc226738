// The bundle's one file: the length of a JSON header, the header, then each chunk's code and, for some, V8's compiled form.
const fs = require("node:fs");
const path = require("node:path");

/** @typedef {{ files: string[], stamp: string, digest: string }} Inputs Relative to the package. */

/**
 * @typedef {object} Header
 * @property {Inputs} first What the core and the packages that it loads were made from.
 * @property {Inputs} later What else the other chunks were made from.
 * @property {number} size Of all chunks together.
 * @property {Record<string, [offset: number, length: number, codeLength: number]>} chunks
 */

/** @typedef {{ name: string, bytes: Buffer, codeLength: number }} Stored With no length of code, it is deflated. */

const FORMAT_VERSION = 6;
const CORE = "core";
const ROOT = path.dirname(__dirname);

/** A package manager writes a package's files together, so that its package.json speaks for all of them. */
const IS_INSTALLED = path.basename(path.dirname(ROOT)) === "node_modules";

exports.ROOT = ROOT;
exports.CORE = CORE;
exports.NAME = `bundle-${FORMAT_VERSION}-node-${process.versions.node}-${process.arch}`;

/** @type {(code: string) => string} */
exports.wrapped = (code) => `(function (module, require, __installed) {${code}\n})`;

/**
 * Makes the chunks' `require`, which runs each once. A name for which there is no script is left to Node.
 * @type {(scriptOf: (name: string) => import("node:vm").Script | undefined) => (name: string) => unknown}
 */
exports.loaderOf = (scriptOf) => {
  /** @type {Map<string, { exports: unknown }>} */
  const loaded = new Map();
  return function chunk(name) {
    const known = loaded.get(name);
    if (known) return known.exports;
    if (name.startsWith(`${CORE}:`)) {
      const { modules } = /** @type {{ modules: Record<string, () => unknown> }} */ (chunk(CORE));
      const exports = modules[name.slice(CORE.length + 1)]?.();
      if (!exports) throw new Error("its source was edited, and this run began with the old bundle. Run it again.");
      loaded.set(name, { exports });
      return exports;
    }
    const script = scriptOf(name);
    if (!script) return require(name);
    const module = { exports: {} };
    loaded.set(name, module);
    script.runInThisContext()(module, chunk, require);
    return module.exports;
  };
};

/** The chunk of a source file that is not in the core. @type {(file: string) => string} */
exports.chunkOf = (file) => `./${file.slice("src/".length, -".ts".length).replaceAll("/", "-")}.js`;

/** Any write changes a file's ctime, even one that keeps its size and puts its mtime back. @type {(inputs: string[]) => string} */
exports.stamp = (inputs) => {
  let [sizes, times] = [0, 0];
  for (const input of IS_INSTALLED ? inputs.filter((each) => each.endsWith("package.json")) : inputs) {
    const stats = fs.statSync(ROOT + path.sep + input, { throwIfNoEntry: false });
    sizes += stats?.size ?? -1;
    // A sum of whole times would be too large to hold their fractions.
    times += (stats?.ctimeMs ?? 0) % 2 ** 32;
  }
  return `${sizes}:${times}`;
};

/** @type {(inputs: string[]) => string} */
exports.digest = (inputs) => {
  const hash = require("node:crypto").createHash("sha256");
  for (const file of inputs.map((input) => path.join(ROOT, input))) {
    hash.update(fs.existsSync(file) ? fs.readFileSync(file) : "missing").update("\0");
  }
  return hash.digest("hex");
};

/** Throws when the file is damaged. @type {(fd: number) => { start: number, header: Header }} */
exports.headerOf = (fd) => {
  const length = Buffer.alloc(3);
  fs.readSync(fd, length, 0, 3, 0);
  const text = Buffer.allocUnsafe(length.readUIntLE(0, 3));
  const start = 3 + fs.readSync(fd, text, 0, text.length, 3);
  /** @type {Header} */
  const header = JSON.parse(text.toString("utf8", 0, start - 3));
  if (fs.fstatSync(fd).size !== start + header.size) throw new Error("The bundle is cut short.");
  return { start, header };
};

/** @type {(file: string, about: Omit<Header, "size" | "chunks">, chunks: Stored[]) => void} */
exports.write = (file, about, chunks) => {
  /** @type {Header} */
  const header = { ...about, size: 0, chunks: {} };
  for (const { name, bytes, codeLength } of chunks) {
    header.chunks[name] = [header.size, bytes.length, codeLength];
    header.size += bytes.length;
  }
  const text = Buffer.from(JSON.stringify(header));
  const length = Buffer.alloc(3);
  length.writeUIntLE(text.length, 0, 3);
  fs.writeFileSync(file, Buffer.concat([length, text, ...chunks.map(({ bytes }) => bytes)]), { flush: true });
};
