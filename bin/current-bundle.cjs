// The bundle is made on first use. An install script cannot make it: with one, pre-commit and `npm install --global`
// fail on a git URL.
const fs = require("node:fs");
const path = require("node:path");
const cache = require("./cache.cjs");

const { IS_READY_COPY, ROOT } = cache;

/** @typedef {{ code: string, build: string }} Bundle `build` differs between any two versions of the code. */

/** @type {() => Bundle} */
exports.bundle = () => {
  // Taken first, so that a source which is saved while esbuild runs makes the next run bundle again.
  const stamp = IS_READY_COPY ? undefined : stampOfSources();
  const found = cache.entries("bundle").find(({ label }) => IS_READY_COPY || label[1] === stamp);
  if (found) return { code: found.bytes.toString("latin1"), build: String(found.label[0]) };
  if (stamp === undefined) throw new Error("its files are incomplete.\nInstall nbpair again.");
  const made = bundled();
  cache.write("bundle", [made.build, stamp], Buffer.from(made.code));
  return made;
};

/** @type {() => Bundle} */
function bundled() {
  try {
    return require("./bundle.cjs").bundle();
  } catch (error) {
    const [cause] = /** @type {Error} */ (error).message.split("\nRequire stack");
    throw new Error(`${cause}\nInstall nbpair and its dependencies again.`, { cause: error });
  }
}

/** Changes whenever the bundle would. @type {() => string} */
function stampOfSources() {
  const manifest = fs.statSync(path.join(ROOT, "package.json"));
  // A package manager writes a package's files together. A container's image keeps their times, in whole seconds.
  const isInstalled = path.basename(path.dirname(ROOT)) === "node_modules";
  if (isInstalled) return `${manifest.size}:${Math.floor(manifest.mtimeMs / 1000)}`;
  const dependencies = fs.statSync(path.join(ROOT, "node_modules", ".package-lock.json"), { throwIfNoEntry: false });
  return [manifest.ctimeMs, dependencies?.mtimeMs, lastChange(__dirname), lastChange(path.join(ROOT, "src"))].join(":");
}

/** Any write moves a file's ctime on, even one that puts its mtime back. @type {(folder: string) => number} */
function lastChange(folder) {
  const times = fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const file = folder + path.sep + entry.name;
    return entry.isDirectory() ? lastChange(file) : (fs.statSync(file, { throwIfNoEntry: false })?.ctimeMs ?? 0);
  });
  return Math.max(fs.statSync(folder).ctimeMs, ...times);
}
