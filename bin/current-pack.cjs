// Finds a bundle that is current, or makes one, in the first place that can be written.
const fs = require("node:fs");
const os = require("node:os");
const path = require("node:path");
const loader = require("./load.cjs");
const packs = require("./pack.cjs");

const { isStamped, NAME, open, ROOT } = loader;

/** @typedef {import("./load.cjs").Pack} Pack */

/** Only these groups need be current. @type {(groups: number[]) => Pack} */
module.exports = (groups) => {
  for (const folder of folders()) {
    const file = path.join(folder, NAME);
    const found = open(file);
    if (found && isStamped(found, groups)) return found;
    const writable = isWritable(folder);
    // Copying an install, as into a container, changes its files' times but not their content.
    if (found && !writable && isDigested(found, groups)) return found;
    if (found) fs.closeSync(found.fd);
    if (writable) return bundled(file);
  }
  const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "nbpair-"));
  process.once("exit", () => fs.rmSync(scratch, { recursive: true, force: true }));
  return bundled(path.join(scratch, NAME));
};

/** @type {(pack: Pack, groups: number[]) => boolean} */
function isDigested({ header }, groups) {
  return groups
    .map((at) => header.groups[at])
    .every((group) => group && group.digest === packs.digest(group.files.split("\n")));
}

/** @type {() => Generator<string>} */
function* folders() {
  yield path.join(ROOT, "dist");
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const inHome = process.platform === "darwin" ? "Library/Caches" : ".cache";
  const cache = XDG_CACHE_HOME || LOCALAPPDATA || path.join(os.homedir(), inHome);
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
