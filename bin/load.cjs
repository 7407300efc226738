// Runs the TypeScript source from a bundle that is made on first use. An install script cannot make it: with one,
// pre-commit and `npm install --global` fail on a git URL. This file is all that a start with a current bundle reads.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");

/** @typedef {import("./pack.cjs").Header} Header */
/** @typedef {{ fd: number, start: number, header: Header }} Pack */

const FORMAT_VERSION = 7;
const NAME = `bundle-${FORMAT_VERSION}-node-${process.versions.node}-${process.arch}`;
const ROOT = path.dirname(__dirname);
const ENTRIES = { cli: "start:src/cli.ts", index: "./index.js", formats: "./formats-index.js" };
/** A package manager writes a package's files together, so that its package.json speaks for all of them. */
const IS_INSTALLED = path.basename(path.dirname(ROOT)) === "node_modules";

/** @type {Pack | undefined} */
let pack;
/** Each source costs a look at the disk, so a group's wait until one of its chunks is wanted. @type {Set<number>} */
const checkedGroups = new Set();
const chunk = loaderOf(scriptOf);

/** @type {(entry: keyof typeof ENTRIES) => unknown} */
const load = (entry) => chunk(ENTRIES[entry]);

module.exports = { ENTRIES, isStamped, load, loaderOf, NAME, open, ROOT, stamp };

/**
 * Makes the chunks' `require`, which runs each once. A name for which there is no script is left to Node.
 * @type {(scriptOf: (name: string) => vm.Script | undefined) => (name: string) => unknown}
 */
function loaderOf(scriptOf) {
  /** @type {Map<string, { exports: unknown }>} */
  const loaded = new Map();
  return function chunk(name) {
    const known = loaded.get(name);
    if (known) return known.exports;
    const colon = name.indexOf(":src/");
    if (colon >= 0) {
      const { modules } = /** @type {{ modules: Record<string, () => unknown> }} */ (chunk(name.slice(0, colon)));
      const exports = modules[name.slice(colon + 1)]?.();
      if (!exports) throw new Error("its source was edited, and this run began with the old bundle. Run it again.");
      loaded.set(name, { exports });
      return exports;
    }
    const script = scriptOf(name);
    const module = { exports: script ? {} : require(name) };
    loaded.set(name, module);
    script?.runInThisContext()(module, chunk, require);
    return module.exports;
  };
}

/** @type {(name: string) => vm.Script | undefined} */
function scriptOf(name) {
  pack ??= open(path.join(ROOT, "dist", NAME)) ?? currentPack([0]);
  const group = pack.header.chunks[name]?.[3];
  if (group !== undefined && !checkedGroups.has(group)) {
    // The first group has the bundler itself, on which all others depend.
    const unchecked = checkedGroups.size === 0 ? new Set([0, group]) : [group];
    for (const each of unchecked) checkedGroups.add(each);
    if (!isStamped(pack, [...unchecked])) pack = currentPack([...checkedGroups]);
  }
  const place = pack.header.chunks[name];
  if (!place) return undefined;
  const [offset, length, codeLength] = place;
  const bytes = Buffer.allocUnsafeSlow(length);
  fs.readSync(pack.fd, bytes, 0, length, pack.start + offset);
  const code = codeLength ? bytes.subarray(0, codeLength) : require("node:zlib").inflateRawSync(bytes);
  const cachedData = codeLength ? bytes.subarray(codeLength) : undefined;
  return new vm.Script(code.toString(), { filename: `${ROOT}${path.sep}dist${path.sep}${name}`, cachedData });
}

/** @type {(groups: number[]) => Pack} */
function currentPack(groups) {
  if (pack) fs.closeSync(pack.fd);
  return require("./current-pack.cjs")(groups);
}

/** @type {(pack: Pack, groups: number[]) => boolean} */
function isStamped({ header }, groups) {
  return groups
    .map((at) => header.groups[at])
    .every((group) => group && group.stamp === stamp(group.files.split("\n")));
}

/** Any write changes a file's ctime, even one that keeps its size and puts its mtime back. @type {(inputs: string[]) => string} */
function stamp(inputs) {
  let [sizes, times] = [0, 0];
  for (const input of IS_INSTALLED ? inputs.filter((each) => each.endsWith("package.json")) : inputs) {
    const stats = fs.statSync(ROOT + path.sep + input, { throwIfNoEntry: false });
    sizes += stats?.size ?? -1;
    // A sum of whole times would be too large to hold their fractions.
    times += (stats?.ctimeMs ?? 0) % 2 ** 32;
  }
  return `${sizes}:${times}`;
}

/** Undefined if the file is missing or damaged. @type {(file: string) => Pack | undefined} */
function open(file) {
  let fd;
  try {
    fd = fs.openSync(file, "r");
    const length = Buffer.alloc(3);
    fs.readSync(fd, length, 0, 3, 0);
    const text = Buffer.allocUnsafe(length.readUIntLE(0, 3));
    const start = 3 + fs.readSync(fd, text, 0, text.length, 3);
    /** @type {Header} */
    const header = JSON.parse(text.toString("utf8", 0, start - 3));
    if (fs.fstatSync(fd).size === start + header.size) return { fd, start, header };
  } catch {
    // It is made again.
  }
  if (fd !== undefined) fs.closeSync(fd);
  return undefined;
}
