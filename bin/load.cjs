// Runs the TypeScript source from a bundle that is made on first use. An install script cannot make it: with one,
// pre-commit and `npm install --global` fail on a git URL.
const fs = require("node:fs");
const path = require("node:path");
const vm = require("node:vm");
const packs = require("./pack.cjs");

const { chunkOf, CORE, digest, headerOf, NAME, ROOT, stamp } = packs;

/** @typedef {{ fd: number, start: number, header: import("./pack.cjs").Header }} Pack */

/** @type {Pack | undefined} */
let pack;
let isWhollyChecked = false;
const chunk = packs.loaderOf(scriptOf);

/** @type {(entry: "cli" | "index" | "formats") => unknown} */
exports.load = (entry) =>
  chunk(entry === "cli" ? `${CORE}:src/cli.ts` : chunkOf(entry === "index" ? "src/index.ts" : "src/formats/index.ts"));

/** @type {(name: string) => vm.Script | undefined} */
function scriptOf(name) {
  pack ??= currentPack(["first"]);
  // Each source costs a look at the disk, so those of other commands wait until one of their chunks is wanted.
  if (name.startsWith("./") && !isWhollyChecked) {
    if (!isStamped(pack.header.later)) pack = currentPack(["first", "later"]);
    isWhollyChecked = true;
  }
  const place = pack.header.chunks[name];
  if (!place) return undefined;
  const [offset, length, codeLength] = place;
  const bytes = Buffer.allocUnsafeSlow(length);
  fs.readSync(pack.fd, bytes, 0, length, pack.start + offset);
  const code = codeLength ? bytes.subarray(0, codeLength) : require("node:zlib").inflateRawSync(bytes);
  const cachedData = codeLength ? bytes.subarray(codeLength) : undefined;
  return new vm.Script(code.toString(), { filename: path.join(ROOT, "dist", name), cachedData });
}

/** @type {(inputs: import("./pack.cjs").Inputs) => boolean} */
const isStamped = (inputs) => inputs.stamp === stamp(inputs.files);

/** @type {(parts: ("first" | "later")[]) => Pack} */
function currentPack(parts) {
  for (const folder of folders()) {
    const file = path.join(folder, NAME);
    const found = open(file);
    const inputs = parts.flatMap((part) => found?.header[part] ?? []);
    if (found && inputs.every(isStamped)) return found;
    const writable = isWritable(folder);
    // Copying an install, as into a container, changes its files' times but not their content.
    if (found && !writable && inputs.every((each) => each.digest === digest(each.files))) return found;
    if (found) fs.closeSync(found.fd);
    if (writable) return bundled(file);
  }
  const scratch = fs.mkdtempSync(path.join(require("node:os").tmpdir(), "nbpair-"));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  return bundled(path.join(scratch, NAME));
}

/** @type {() => Generator<string>} */
function* folders() {
  yield path.join(ROOT, "dist");
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const inHome = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const cache = XDG_CACHE_HOME || LOCALAPPDATA || path.join(require("node:os").homedir(), inHome);
  yield path.join(cache, "nbpair", "bundles", ROOT.replace(/\W+/g, "-").slice(-200));
}

/** @type {(folder: string) => boolean} */
function isWritable(folder) {
  try {
    fs.mkdirSync(folder, { recursive: true });
    // On Windows, `access` says that any folder can be written.
    const probe = path.join(folder, `probe.${process.pid}`);
    fs.writeFileSync(probe, "");
    fs.rmSync(probe, { maxRetries: 3 });
    return true;
  } catch {
    return false;
  }
}

/** @type {(file: string) => Pack | undefined} */
function open(file) {
  let fd;
  try {
    fd = fs.openSync(file, "r");
    return { fd, ...headerOf(fd) };
  } catch {
    if (fd !== undefined) fs.closeSync(fd);
    return undefined;
  }
}

/** In a process of its own, since it sets V8's flags. @type {(file: string) => Pack} */
function bundled(file) {
  const draft = `${file}.${process.pid}`;
  const args = [path.join(__dirname, "bundle.cjs"), draft];
  const done = require("node:child_process").spawnSync(process.execPath, args, { encoding: "utf8" });
  // Once it is open, this run has its bundle whatever other runs do to the name.
  const made = done.status === 0 && open(draft);
  if (made) require("./put-in-place.cjs")(draft, file);
  else fs.rmSync(draft, { force: true });
  if (!made) throw done.error ?? new Error(`${done.stderr.trim()}\nInstall nbpair and its dependencies again.`);
  return made;
}
