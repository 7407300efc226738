// Real commits through a hook that is installed.
import fs from "node:fs";
import path from "node:path";
import { withEdit } from "./notebooks.ts";
import { PROJECT, Sandbox } from "./sandbox.ts";

/** A new repository that holds the files of a folder in examples/. */
export function example(name) {
  const box = new Sandbox();
  fs.cpSync(path.join(PROJECT, "examples", name), box.root, { recursive: true });
  return box;
}

export const commit = (box, ...args) => box.spawn(["git", "commit", "--quiet", "--message", "work", ...args]);

export function expectCommit(box) {
  const { status, said } = commit(box);
  expect({ status, said }).toEqual({ status: 0, said });
}

/** A commit must be stopped, with the index as it was. Returns what the hook said. */
export function expectStopped(box) {
  const staged = box.git("ls-files", "--stage");
  const { status, said } = commit(box);
  expect({ status, said }).toEqual({ status: 1, said });
  expect(box.git("ls-files", "--stage")).toBe(staged);
  return said;
}

/** The hook's main job, on a pair that holds the cell `peak = max(heights)`. */
export function expectMendedCommit(box, notebook = "tides.ipynb", text = "tides.py") {
  box.git("add", "--all");
  expectCommit(box);

  const before = box.read(notebook);
  box.edit(text, "peak = max", "peak = min");
  box.git("add", text);
  expect(expectStopped(box)).toContain(`git add ${notebook}`);
  expect(box.read(notebook)).toBe(withEdit(before, "peak = max", "peak = min"));

  box.git("add", notebook);
  expectCommit(box);
  expect(box.git("status", "--porcelain")).toBe("");
}

/** Gives the sandbox the git, the Node and the hook runners of current-tools.js. */
export function currentTools(box) {
  box.tools = process.env.CURRENT_TOOLS;
  box.env.PATH = path.join(box.tools, "bin") + path.delimiter + box.env.PATH;
  return box;
}

/** What `npm install` leaves, without the network. */
export function installInProject(box, ...names) {
  const packageFolder = (name) =>
    name === "nbpair" ? PROJECT : path.join((name !== "husky" && box.tools) || PROJECT, "node_modules", name);
  fs.mkdirSync(box.path("node_modules/.bin"), { recursive: true });
  fs.appendFileSync(box.path(box.git("rev-parse", "--git-path", "info/exclude").trim()), "node_modules\n");
  for (const name of ["nbpair", ...names]) {
    const { bin } = JSON.parse(fs.readFileSync(path.join(packageFolder(name), "package.json"), "utf8"));
    fs.symlinkSync(packageFolder(name), box.path(`node_modules/${name}`));
    for (const [program, file] of Object.entries(typeof bin === "string" ? { [name]: bin } : bin)) {
      fs.symlinkSync(path.join("..", name, file), box.path(`node_modules/.bin/${program}`));
    }
  }
}

/** A PATH as a GUI may have it: git and the shell's tools, with no Node, no Python and no hook runner. */
export function barePath(box, more = []) {
  const folder = fs.mkdtempSync(path.join(box.home, "bare-"));
  for (const name of ["git", "sh", "bash", "dirname", "basename", "uname", "tr", "sed", ...more]) {
    fs.symlinkSync(box.must("sh", "-c", `command -v ${name}`).trim(), path.join(folder, name));
  }
  return folder;
}

/** From here on the sandbox works in a new clone of its repository. */
export function moveToClone(box) {
  box.git("clone", "--quiet", ".", "../clone");
  box.root = path.join(box.home, "clone");
  return box;
}
