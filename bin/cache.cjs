// Files that can be made again: in the package's `dist`, or where that cannot be written, in the user's cache folder.
// Each starts with a line of words: the length of the rest, and then a label that says what it was made from.
const fs = require("node:fs");
const path = require("node:path");

const ROOT = path.dirname(__dirname);
/** One that scripts/ready-copy.js made has a bundle in place of the sources. */
const IS_READY_COPY = !fs.existsSync(path.join(ROOT, "src"));
const FOLDERS = [path.join(ROOT, "dist"), ...userFolders()];

/** @typedef {{ label: string[], bytes: Buffer }} Entry */

/** The whole files of this name. @type {(name: string) => Entry[]} */
function entries(name) {
  return FOLDERS.flatMap((folder) => {
    try {
      const content = fs.readFileSync(path.join(folder, name));
      const start = content.indexOf("\n") + 1;
      const [length, ...label] = content.toString("latin1", 0, start - 1).split(" ");
      return Number(length) === content.length - start ? [{ label, bytes: content.subarray(start) }] : [];
    } catch {
      return [];
    }
  });
}

/** @type {(label: string[], bytes: Buffer) => Buffer} */
function labelled(label, bytes) {
  return Buffer.concat([Buffer.from(`${bytes.length} ${label.join(" ")}\n`), bytes]);
}

/** If no folder takes the file, the next run makes it again. @type {(name: string, label: string[], bytes: Buffer) => void} */
function write(name, label, bytes) {
  // pip would leave behind a file that it did not install.
  for (const folder of FOLDERS.slice(IS_READY_COPY ? 1 : 0)) {
    const draft = path.join(folder, `${name}.${process.pid}`);
    try {
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(draft, labelled(label, bytes), { flush: true });
      return fs.renameSync(draft, path.join(folder, name));
    } catch {
      fs.unlink(draft, () => {});
    }
  }
}

/** None for a user who has no home. @type {() => string[]} */
function userFolders() {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const places = [
    XDG_CACHE_HOME && path.join(XDG_CACHE_HOME, "nbpair"),
    LOCALAPPDATA && path.join(LOCALAPPDATA, "nbpair", "cache"),
    HOME && path.join(HOME, process.platform === "darwin" ? "Library/Caches" : ".cache", "nbpair"),
  ];
  const place = places.find((each) => each && path.isAbsolute(each));
  return place ? [path.join(place, "bundles", ROOT.replace(/\W+/g, "-").slice(-200))] : [];
}

module.exports = { entries, IS_READY_COPY, labelled, ROOT, write };
