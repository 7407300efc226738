import fs from "node:fs";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { parse } from "yaml";
import { barePath } from "../support/commits.ts";
import { code, ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, PROJECT, Sandbox } from "../support/sandbox.ts";

const SOURCE = ["--repo", "https://example.org/nbpair.git", "--rev", "v1"];
const ENTRY = { repo: "https://example.org/nbpair.git", rev: "v1", hooks: [{ id: "nbpair" }] };

function repository(files = {}) {
  const box = new Sandbox();
  box.env.PATH = barePath(box);
  for (const [name, content] of Object.entries({ "jupytext.toml": PAIRING, ...files })) {
    box.write(name, content);
    if (content.startsWith("#!")) fs.chmodSync(box.path(name), 0o755);
  }
  return box;
}

const everything = (box) =>
  fs
    .readdirSync(box.root, { recursive: true })
    .filter((file) => fs.statSync(box.path(file)).isFile())
    .map((file) => [file, box.read(file)]);

/** Runs init, and shows that a second run changes no file. */
function init(box, ...args) {
  const done = box.nbpair("init", ...args);
  expect(done).toMatchObject({ status: 0 });
  const before = everything(box);
  expect(box.nbpair("init", ...args).status).toBe(0);
  expect(everything(box)).toEqual(before);
  return done.said;
}

/** Whether `after` is `before` with whole lines added. */
function onlyAdds(before, after) {
  const rest = before.split("\n");
  for (const line of after.split("\n")) if (line === rest[0]) rest.shift();
  return rest.length === 0;
}

describe("for pre-commit", () => {
  const FILE = ".pre-commit-config.yaml";
  test.each([
    ["indented items", "repos:\n  - repo: meta # ours\n    hooks:\n      - id: identity\n"],
    ["the layout of sample-config", "# See\nrepos:\n-   repo: meta\n    hooks:\n    -   id: identity\n"],
    ["keys after the list", "repos:\n- repo: meta\n  hooks: [{id: identity}]\n\n# For CI\nci:\n  skip: [a]\n"],
    ["a block scalar last", "repos:\n- repo: meta\n  hooks:\n  - id: identity\n    exclude: |\n      a|\n      b\n"],
    ["CRLF", "repos:\r\n  - repo: meta\r\n    hooks:\r\n      - id: identity\r\n"],
    ["no list yet", "fail_fast: true\n"],
  ])("a config with %s gains one entry and keeps its lines", (_, before) => {
    const box = repository({ [FILE]: before });
    expect(init(box, ...SOURCE)).toContain("Run: pre-commit install");
    const old = parse(before);
    expect(parse(box.read(FILE))).toEqual({ ...old, repos: [...(old.repos ?? []), ENTRY] });
    expect(onlyAdds(before, box.read(FILE))).toBe(true);
  });

  test.each(["repos: [] # none\n", "repos:\n", "", "# soon"])("the empty config %j gains the entry", (before) => {
    const box = repository({ [FILE]: before });
    init(box, ...SOURCE);
    expect(parse(box.read(FILE))).toEqual({ repos: [ENTRY] });
  });

  test("without --repo, the entry names no path of this machine", () => {
    const box = repository();
    init(box, "--runner", "pre-commit");
    expect(parse(box.read(FILE)).repos).toMatchObject([{ repo: "local", hooks: [{ entry: "git nbpair hook" }] }]);
    expect(box.read(FILE)).not.toContain("/");
  });

  test("a local repository is entered at its current commit", () => {
    const [box, source] = [repository(), new Sandbox()];
    source.commitAll();
    expect(init(box, "--repo", path.relative(box.root, source.root))).toContain("a path on this machine");
    const rev = source.git("rev-parse", "HEAD").trim();
    expect(parse(box.read(FILE)).repos).toEqual([{ ...ENTRY, repo: source.root, rev }]);
  });
});

test("lefthook's config gains the ready-made commands beside its own", () => {
  const before = "pre-commit:\n    parallel: true\n    commands:\n        lint: # first\n            run: eslint\n";
  const box = repository({ "lefthook.yml": before });
  expect(init(box)).toContain("Run: lefthook install");
  const expected = parse(
    fs.readFileSync(path.join(PROJECT, "hooks", "lefthook.yml"), "utf8").replaceAll("node_modules/.bin/", "git "),
  );
  Object.assign(expected["pre-commit"], { parallel: true }).commands.lint = { run: "eslint" };
  expect(parse(box.read("lefthook.yml"))).toEqual(expected);
  expect(onlyAdds(before, box.read("lefthook.yml"))).toBe(true);
});

test("husky's scripts gain the ready-made lines, and name no path of this machine", () => {
  const box = repository({ ".husky/pre-commit": "npm test\n" });
  expect(init(box)).toContain("Run: npx husky");
  expect(box.read(".husky/pre-commit")).toMatch(/nbpair hook.*\n\nnpm test\n$/);
  for (const hook of ["post-checkout", "post-merge", "post-rewrite"]) {
    const lines = box.read(`.husky/${hook}`);
    expect(fs.readFileSync(path.join(PROJECT, "hooks", hook), "utf8")).toContain(lines);
  }
});

test("from a subfolder of a new repository, init sets up git's hooks and says how to pair", () => {
  const box = new Sandbox();
  box.write("a/keep", "");
  expect(box.spawn([...NBPAIR, "init"], { cwd: "a" }).said).toContain('formats = "ipynb,py:percent"');
  expect(box.read(".git/hooks/pre-commit")).toMatch(/^#!\/bin\/sh\n/);
  expect(box.nbpair("init")).toMatchObject({ status: 0, said: "" });
});

test.each([
  [{ ".husky/pre-commit": "x\n", "lefthook.yml": "" }, [], /husky and lefthook[^]*--runner/],
  [
    { ".git/hooks/post-merge": "#!/usr/bin/env python3\n" },
    [],
    /post-merge +is not a shell script[^]*sync --after-git/,
  ],
  [{ ".git/hooks/pre-commit": "echo off\n" }, [], /is not executable/],
  [{ ".git/hooks/pre-commit": "#!/bin/sh\n# File generated by pre-commit\n" }, [], /--runner pre-commit/],
  [{ ".pre-commit-config.yaml": "repos:\n- repo: x\n  hooks:\n  - id: jupytext\n" }, SOURCE, /Jupytext's hook/],
  [{ ".pre-commit-config.yaml": "repos: [{repo: meta}]\n" }, SOURCE, /Add this by hand[^]*id: nbpair/],
  [{ ".pre-commit-config.yaml": "repos: [\n" }, SOURCE, /not valid YAML/],
  [{ "lefthook.toml": "" }, ["--git-drivers", "--runner", "lefthook"], /is not YAML/],
  [{}, ["--repo", "https://example.org/nbpair.git"], /--rev/],
  [{}, ["--runner", "husk"], /husky/],
])("with %j, init %j is refused and changes nothing", (files, args, expected) => {
  const box = repository(files);
  const before = everything(box);
  expect(box.nbpair("init", ...args)).toMatchObject({ status: 2, said: expect.stringMatching(expected) });
  expect(everything(box)).toEqual(before);
});

test("hooks that other repositories share are left alone", () => {
  const box = repository();
  box.git("config", "--global", "core.hooksPath", path.join(box.home, "hooks"));
  expect(box.nbpair("init")).toMatchObject({ status: 2, said: expect.stringContaining("core.hooksPath") });
  expect(box.exists("../hooks")).toBe(false);
});

test("outside a repository, init says so", () => {
  expect(new Sandbox({ git: false }).nbpair("init")).toMatchObject({
    status: 2,
    said: expect.stringContaining("git init"),
  });
});

test("with --git-drivers, git merges and diffs a notebook by cell", () => {
  const box = repository({ ".gitattributes": "*.png binary\n", "-nb.ipynb": ipynb([code("a = 1\nb = 2")]) });
  init(box, "--git-drivers");
  expect(box.exists(".git/hooks/pre-commit")).toBe(false);
  box.commitAll();
  box.git("switch", "--quiet", "--create", "other");
  box.edit("-nb.ipynb", "a = 1", "a = 10");
  box.commitAll();
  box.git("switch", "--quiet", "main");
  box.edit("-nb.ipynb", "b = 2", "b = 20");
  expect(box.git("diff")).toMatch(/^\+b = 20$/m);
  box.commitAll();
  box.git("merge", "--no-edit", "other");
  expect(box.sources("-nb.ipynb")).toEqual(["a = 10\nb = 20"]);
});

test("with --strip-filter, commits are clean and the work tree keeps its outputs", () => {
  const box = repository({ ".gitattributes": "keep/*.ipynb -filter\n" });
  init(box, "--strip-filter");
  for (const file of ["nb.ipynb", "keep/nb.ipynb"]) box.write(file, ipynb(tides()));
  box.commitAll();
  expect(box.git("show", "HEAD:nb.ipynb")).not.toContain("stdout");
  expect(box.git("show", "HEAD:keep/nb.ipynb")).toContain("stdout");
  expect(box.read("nb.ipynb")).toBe(ipynb(tides()));
  expect(box.git("status", "--porcelain")).toBe("");
});

test("a notebook that was committed with outputs loses them at the next git add", async () => {
  const box = repository({ "nb.ipynb": ipynb(tides()) });
  box.age("nb.ipynb", 100);
  box.commitAll();
  // Git compares whole seconds.
  await setTimeout(1100);
  expect(init(box, "--strip-filter")).toContain("git add --renormalize");
  box.commitAll();
  expect(box.git("show", "HEAD:nb.ipynb")).not.toContain("stdout");
});

test("another tool's driver stays", () => {
  const box = repository({ ".gitattributes": "*.ipynb filter=nbstripout\n" });
  const before = everything(box);
  expect(box.nbpair("init", "--strip-filter")).toMatchObject({
    status: 1,
    said: expect.stringContaining("nbstripout"),
  });
  expect(everything(box)).toEqual(before);
});
