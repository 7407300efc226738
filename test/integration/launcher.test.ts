import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { PROJECT, Sandbox } from "../support/sandbox.ts";

/** A copy of the package that has never been started. */
function fresh({ dependencies = true } = {}) {
  const box = new Sandbox({ git: false });
  for (const name of ["bin", "src", "package.json"]) {
    fs.cpSync(path.join(PROJECT, name), box.path(name), { recursive: true });
  }
  if (dependencies) fs.symlinkSync(path.join(PROJECT, "node_modules"), box.path("node_modules"), "junction");
  return box;
}

const VERSION = JSON.parse(fs.readFileSync(path.join(PROJECT, "package.json"), "utf8")).version;
const ARGS = ["bin/nbpair.cjs", "--version"];
const start = (box, env?) => box.spawn([process.execPath, ...ARGS], { env });
const bundleOf = (box) => path.join(box.path("dist"), ...fs.readdirSync(box.path("dist")));

test("the bundle is made once, and again after an edit that keeps a source's size and time", () => {
  const box = fresh();
  box.age("src/cli.ts", 100);
  expect(start(box).said).toBe(`${VERSION}\n`);
  const made = fs.statSync(bundleOf(box));
  expect(start(box).said).toBe(`${VERSION}\n`);
  expect(fs.statSync(bundleOf(box)).ctimeMs).toBe(made.ctimeMs);

  const { atime, mtime } = fs.statSync(box.path("src/cli.ts"));
  box.edit("src/cli.ts", "${manifest.version}\\n", "${manifest.version}\\t");
  fs.utimesSync(box.path("src/cli.ts"), atime, mtime);
  expect(start(box).said).toBe(`${VERSION}\t`);
});

test("an edit of a command that the hook never loads is seen by that command", () => {
  const box = fresh();
  const help = () => box.spawn([process.execPath, "bin/nbpair.cjs", "undo", "--help"]).stdout;
  expect(help()).toContain("nbpair undo");
  box.edit("src/commands/undo/command.ts", 'usage: "undo', 'usage: "undone');
  expect(help()).toContain("nbpair undone");
});

test("a source that no longer compiles stops the run, rather than the old bundle running", () => {
  const box = fresh();
  expect(start(box).status).toBe(0);
  box.write("src/cli.ts", "export function (");
  expect(start(box)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^nbpair cannot start: /) });
});

test("a bundle that is cut short is made again", () => {
  const box = fresh();
  start(box);
  fs.truncateSync(bundleOf(box), fs.statSync(bundleOf(box)).size - 1000);
  expect(start(box).said).toBe(`${VERSION}\n`);
});

test("several first runs at once all start, and leave one bundle", async () => {
  const box = fresh();
  const runs = [1, 2, 3].map(() => once(spawn(process.execPath, ARGS, { cwd: box.root, env: box.env }), "close"));
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0, 0]);
  expect(fs.readdirSync(box.path("dist"))).toHaveLength(1);
});

// A file in a folder's place keeps root from writing there too.
test("with no place for the bundle in the package, it goes to the user's cache, and else lasts for one run", () => {
  const box = fresh();
  box.write("dist", "");
  expect(start(box).said).toBe(`${VERSION}\n`);
  expect(fs.readdirSync(path.join(box.env.XDG_CACHE_HOME, "nbpair", "bundles"))).toHaveLength(1);

  const scratch = box.path("scratch");
  fs.mkdirSync(scratch);
  expect(start(box, { XDG_CACHE_HOME: box.path("dist"), TMPDIR: scratch, TEMP: scratch }).said).toBe(`${VERSION}\n`);
  expect(fs.readdirSync(scratch)).toEqual([]);
});

test("missing dependencies get a sentence", () => {
  const { status, said } = start(fresh({ dependencies: false }));
  expect(said).toBe("nbpair cannot start: Cannot find module 'esbuild'\nInstall nbpair and its dependencies again.\n");
  expect(status).toBe(2);
});

test("the runs that find the everyday functions go as planned, and use nothing of the user's", () => {
  const box = fresh();
  const user = new Sandbox();
  user.write("a.txt", "a");
  user.git("add", "a.txt");
  const before = user.git("ls-files", "--stage");
  const scratch = user.path("scratch");
  fs.mkdirSync(scratch);
  const env = { GIT_DIR: user.path(".git"), GIT_INDEX_FILE: user.path(".git/index"), TMPDIR: scratch, TEMP: scratch };
  const made = user.spawn([process.execPath, box.path("bin/bundle.cjs"), box.path("bundle")], { env });
  expect(made).toMatchObject({ status: 0, stderr: "", stdout: expect.stringContaining("nb.ipynb  stripped") });
  expect(user.git("ls-files", "--stage")).toBe(before);
  expect([fs.existsSync(user.path(".git/nbpair")), fs.readdirSync(scratch)]).toEqual([false, []]);
});

test("without git, the bundle is made all the same", () => {
  const box = fresh();
  expect(start(box, { PATH: box.root }).said).toBe(`${VERSION}\n`);
});

test("an installed package is bundled again when it is installed again", () => {
  const box = new Sandbox({ git: false });
  const own = "node_modules/nbpair";
  fs.cpSync(fresh().root, box.path(own), { recursive: true, verbatimSymlinks: true });
  const version = () => box.spawn([process.execPath, `${own}/bin/nbpair.cjs`, "--version"]).said;
  expect(version()).toBe(`${VERSION}\n`);
  box.edit(`${own}/src/cli.ts`, "${manifest.version}\\n", "${manifest.version}\\t");
  box.write(`${own}/package.json`, box.read(`${own}/package.json`));
  expect(version()).toBe(`${VERSION}\t`);
});

test("a commit with no notebook loads no format, rule or store", () => {
  const box = fresh();
  start(box);
  const user = new Sandbox();
  user.write("jupytext.toml", 'formats = "ipynb,py:percent"\n');
  user.write("module.py", "x = 1\n");
  user.git("add", ".");
  // A source that does not compile stops any run that loads it.
  for (const name of ["formats/registry", "notebook/read-ipynb", "decide/decide", "stores/records"]) {
    box.write(`src/${name}.ts`, "export function (");
  }
  const hook = (...args) => user.spawn([process.execPath, box.path("bin/nbpair.cjs"), "hook", ...args]);
  for (const args of [[], ["--fmt", "module.py"]]) expect(hook(...args)).toMatchObject({ status: 0, said: "" });
  user.write("module.py", "# %%\nx = 1\n");
  expect(hook("module.py").status).toBe(2);
});

test("what one version of the code has formatted is formatted again by the next", () => {
  const box = fresh();
  const formatted = () => {
    box.write("nb.py", "# %%\nx=1\n");
    box.must(process.execPath, "bin/nbpair.cjs", "fmt", "nb.py");
    return box.read("nb.py");
  };
  expect(formatted()).toBe("# %%\nx = 1\n");
  box.edit("src/transform/fmt/python-cell.ts", 'bodyOf(source) === "foreign"', 'source.startsWith("x")');
  expect(formatted()).toBe("# %%\nx=1\n");
});
