import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { code, ipynb, markdown } from "../support/notebooks.ts";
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
const bundleOf = (box) => box.path("dist/bundle");
const compiledOf = (box, command) => box.path(`dist/${command}-node-${process.versions.node}-${process.arch}`);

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

test("a source that no longer compiles stops the run, rather than the old bundle running", () => {
  const box = fresh();
  expect(start(box).status).toBe(0);
  box.write("src/cli.ts", "export function (");
  expect(start(box)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(/^nbpair cannot start: /) });
});

test("a bundle or its compiled form that is cut short is made again", () => {
  const box = fresh();
  start(box);
  for (const file of [bundleOf(box), compiledOf(box, "version")]) {
    const half = Math.floor(fs.statSync(file).size / 2);
    fs.truncateSync(file, half);
    expect(start(box).said).toBe(`${VERSION}\n`);
    expect(fs.statSync(file).size).toBeGreaterThan(half);
  }
});

test("a command's compiled form grows with the first run of a new kind, and then stays", () => {
  const box = fresh();
  const user = new Sandbox().commitPair();
  const afterHook = (file, status) => {
    fs.appendFileSync(user.path(file), "x = 1\n");
    user.git("add", ".");
    expect(user.spawn([process.execPath, box.path("bin/nbpair.cjs"), "hook"]).status).toBe(status);
    user.commitAll();
    const { size, ctimeMs } = fs.statSync(compiledOf(box, "hook"));
    return { size, ctimeMs };
  };
  const withoutPair = afterHook("notes.txt", 0);
  const withPair = afterHook("nb.py", 1);
  expect(withPair.size).toBeGreaterThan(withoutPair.size);
  expect([afterHook("notes.txt", 0), afterHook("nb.py", 1)]).toEqual([withPair, withPair]);
});

test("a mistyped command leaves no compiled form", () => {
  const box = fresh();
  expect(box.spawn([process.execPath, "bin/nbpair.cjs", "snyc"]).status).toBe(2);
  expect(fs.readdirSync(box.path("dist"))).toEqual(["bundle"]);
});

test("a Node that is too old gets a sentence", () => {
  const box = fresh();
  const old = box.script("old.cjs", 'Object.defineProperty(process.versions, "node", { value: "18.20.0" });');
  const { status, said } = box.spawn([process.execPath, "--require", old, ...ARGS]);
  expect([status, said]).toEqual([2, expect.stringMatching(/needs Node 20 or later[^]*nbpair\[node\]/)]);
});

test("a ready copy runs anywhere, with no bundler, and writes nothing into itself", () => {
  const box = new Sandbox({ git: false });
  box.must(process.execPath, path.join(PROJECT, "scripts", "ready-copy.js"), "copy");
  const files = () => fs.readdirSync(box.path("copy"), { recursive: true });
  const before = files();
  expect(before.filter((file) => /esbuild|\.node$|^src/.test(file))).toEqual([]);
  box.write("nb.ipynb", ipynb([markdown("* $x^2$"), code("x=1")]));
  for (const command of ["fmt", "render"]) box.must(process.execPath, "copy/bin/nbpair.cjs", command, "nb.ipynb");
  expect(box.sources("nb.ipynb")).toEqual(["- $x^2$", "x = 1"]);
  expect(box.read("nb.html")).toContain('class="katex"');
  expect(files()).toEqual(before);
});

test("several first runs at once all start, and leave one bundle", async () => {
  const box = fresh();
  const runs = [1, 2, 3].map(() => once(spawn(process.execPath, ARGS, { cwd: box.root, env: box.env }), "close"));
  expect((await Promise.all(runs)).map(([status]) => status)).toEqual([0, 0, 0]);
  expect(fs.readdirSync(box.path("dist"))).toEqual(["bundle", path.basename(compiledOf(box, "version"))]);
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

test("an installed package is bundled again when it is installed again", () => {
  const box = new Sandbox({ git: false });
  const own = "node_modules/nbpair";
  fs.cpSync(fresh().root, box.path(own), { recursive: true, verbatimSymlinks: true });
  const version = () => box.spawn([process.execPath, `${own}/bin/nbpair.cjs`, "--version"]).said;
  expect(version()).toBe(`${VERSION}\n`);
  box.edit(`${own}/src/cli.ts`, "${manifest.version}\\n", "${manifest.version}\\t");
  box.age(`${own}/package.json`, -10);
  expect(version()).toBe(`${VERSION}\t`);
});

test("a commit with no notebook loads no format, rule or store", () => {
  const box = fresh();
  const user = new Sandbox();
  user.write("jupytext.toml", 'formats = "ipynb,py:percent"\n');
  user.write("module.py", "x = 1\n");
  user.git("add", ".");
  for (const name of ["formats/registry", "notebook/read-ipynb", "decide/decide", "stores/records"]) {
    fs.appendFileSync(box.path(`src/${name}.ts`), `throw new Error("${name} was loaded");\n`);
  }
  const hook = (...args) => user.spawn([process.execPath, box.path("bin/nbpair.cjs"), "hook", ...args]);
  for (const args of [[], ["--fmt", "module.py"]]) expect(hook(...args)).toMatchObject({ status: 0, said: "" });
  user.write("module.py", "# %%\nx = 1\n");
  expect(hook("module.py").said).toContain("was loaded");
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
