// pre-commit and prek install nbpair from a repo entry, and real commits go through them.
import fs from "node:fs";
import path from "node:path";
import { example, expectCommit, expectMendedCommit, expectStopped } from "../support/commits.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { packageSource } from "../support/package-source.ts";
import { NBPAIR } from "../support/sandbox.ts";

const CONFIG = ".pre-commit-config.yaml";
const source = packageSource();

function installed(name, { runner = "pre-commit", id = undefined } = {}) {
  const box = example(name);
  box.env.PRE_COMMIT_HOME = path.join(source.home, "pre-commit");
  box.env.PREK_HOME = path.join(source.home, "prek");
  box.edit(CONFIG, "NBPAIR_REPO", source.repo);
  box.edit(CONFIG, "NBPAIR_REV", source.rev);
  if (id) box.edit(CONFIG, "id: nbpair\n", `id: ${id}\n`);
  box.must(runner, "install");
  return box;
}

function expectSecondTry(box) {
  box.git("add", "--all");
  expectStopped(box);
  box.git("add", "--all");
  expectCommit(box);
  expect(box.git("status", "--porcelain")).toBe("");
}

/** The sizes of the files below a folder. Hard links count once. */
function bytesIn(folder) {
  const entries = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  const files = entries.map((entry) => fs.statSync(path.join(entry.parentPath, entry.name)));
  return [...new Map(files.map(({ ino, size }) => [ino, size])).values()].reduce((sum, size) => sum + size, 0);
}

// It comes first because the other tests add to the store.
test("pre-commit stops a commit and mends it, and its whole store stays under 60 MB", () => {
  const box = installed("pre-commit");
  expectMendedCommit(box);
  expect(bytesIn(box.env.PRE_COMMIT_HOME)).toBeGreaterThan(1e6);
  expect(bytesIn(box.env.PRE_COMMIT_HOME)).toBeLessThan(60e6);
  box.must("pre-commit", "run", "--all-files");
  box.git("rm", "--quiet", "tides.py");
  expect(expectStopped(box)).toContain("tides.ipynb");
});

test("prek stops a commit and mends it", () => {
  expectMendedCommit(installed("pre-commit", { runner: "prek" }));
});

test("the entry that init writes works", () => {
  const box = installed("pre-commit");
  fs.rmSync(box.path(CONFIG));
  box.must(...NBPAIR, "init", "--repo", source.repo);
  expectMendedCommit(box);
});

describe.each(["pre-commit", "prek"])(
  "under %s, an ignored notebook follows a switch, a merge and a rebase",
  (runner) => {
    function expectFollowing(box) {
      box.must(...NBPAIR, "sync");
      box.commitAll();
      const onBranch = (branch, from, to) => {
        box.git("switch", "--quiet", "--create", branch, "main");
        box.edit("tides.py", from, to);
        box.must(...NBPAIR, "sync");
        box.commitAll();
      };
      onBranch("theirs", "peak = max", "peak = min");
      onBranch("ours", "[2, 7, 4]", "[2, 7, 5]");
      expect(box.read("tides.ipynb")).toMatch(/2, 7, 5[^]*peak = max/);
      box.git("rebase", "--quiet", "theirs");
      expect(box.read("tides.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);
      box.git("switch", "--quiet", "main");
      expect(box.read("tides.ipynb")).toMatch(/2, 7, 4[^]*peak = max/);
      box.git("merge", "--quiet", "theirs");
      expect(box.read("tides.ipynb")).toMatch(/2, 7, 4[^]*peak = min/);
    }

    test("with nbpair-follow, and nothing else installed", () => expectFollowing(installed("text-only", { runner })));

    test("after init, also where the runner has a post-checkout hook already", () => {
      const box = installed("pre-commit", { runner });
      box.write(".gitignore", "*.ipynb\n");
      box.must(runner, "install", "--hook-type", "post-checkout");
      box.write(CONFIG, `default_stages: [pre-commit]\n${box.read(CONFIG)}`);
      box.must(...NBPAIR, "init");
      expectFollowing(box);
      expect(box.nbpair("status").stderr).toBe("");
    });
  },
);

describe.each(["pre-commit", "prek"])("under %s, a partly staged text", (runner) => {
  function partlyStaged(name, id) {
    const box = installed(name, { runner });
    box.write(CONFIG, box.read(CONFIG).replace(/id: .*/, `id: ${id}`));
    box.must(...NBPAIR, "sync");
    box.commitAll();
    const outputs = [null, "3\n", "7\n"];
    if (name === "text-only") box.write("tides.ipynb", example("pre-commit").read("tides.ipynb"));
    expect(box.outputs("tides.ipynb")).toEqual(outputs);
    box.edit("tides.py", "[2, 7, 4]", "[2, 7, 5]");
    box.git("add", "tides.py");
    box.edit("tides.py", "peak = max", "peak = min");
    const text = box.read("tides.py");
    const expectNothingGone = () => {
      expect(box.read("tides.py")).toBe(text);
      expect(box.outputs("tides.ipynb")).toEqual(outputs);
    };
    return { box, expectNothingGone };
  }

  test("with its notebook tracked is committed in two steps, and no edit or output is gone", () => {
    const { box, expectNothingGone } = partlyStaged("pre-commit", "nbpair");
    expectStopped(box);
    expectNothingGone();
    box.git("add", "tides.ipynb");
    expectCommit(box);
    expect(box.git("show", "HEAD:tides.ipynb")).toMatch(/2, 7, 5[^]*peak = max/);
    expectNothingGone();

    expectSecondTry(box);
    expect(box.git("show", "HEAD:tides.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);
    expectNothingGone();
  });

  test.each([
    ["nbpair", "behind"],
    ["nbpair", "synced"],
    ["nbpair-all", "behind"],
    ["nbpair-all", "synced"],
  ])("with its notebook ignored passes %s, and no edit or output is gone (notebook %s)", (id, state) => {
    const { box, expectNothingGone } = partlyStaged("text-only", id);
    if (state === "synced") box.must(...NBPAIR, "sync");
    expectCommit(box);
    expect(box.git("show", "HEAD:tides.py")).toMatch(/2, 7, 5[^]*peak = max/);
    expectNothingGone();

    box.must(...NBPAIR, "sync");
    expect(box.read("tides.ipynb")).toMatch(/2, 7, 5[^]*peak = min/);
    expectNothingGone();
  });
});

test("nbpair-all carries an edit out of an ignored notebook, whatever is being committed", () => {
  const box = installed("text-only");
  box.must(...NBPAIR, "sync");
  box.commitAll();
  box.edit("tides.ipynb", "peak = max", "peak = min");
  box.write("notes.txt", "unrelated\n");
  expectSecondTry(box);
  expect(box.git("show", "HEAD:tides.py")).toContain("peak = min");
});

test("Jupytext's args with black and isort pass on the second try", () => {
  const box = installed("black-and-isort");
  const outputs = box.outputs("colabs/tides.ipynb");
  expectSecondTry(box);
  const { metadata } = box.json("colabs/tides.ipynb");
  expect(metadata).toMatchObject({
    accelerator: "GPU",
    jupytext: { notebook_metadata_filter: "all", cell_metadata_filter: "-all" },
  });
  expect(box.sources("colabs/tides.ipynb")[1]).toBe("import json\nimport statistics");
  expect(box.outputs("colabs/tides.ipynb")).toEqual(outputs);
  expect(box.read("nb_python/tides.py")).toMatch(/accelerator: GPU[^]*heights = \[2, 7, 4\]/);

  box.edit("nb_python/tides.py", "peak = max(heights)", "peak=min( heights )");
  expectSecondTry(box);
  expect(box.read("colabs/tides.ipynb")).toContain("peak = min(heights)");
  box.must("pre-commit", "run", "--all-files");
});

test("nbpair.toml formats and strips by glob", () => {
  const box = installed("fmt-and-strip");
  expectSecondTry(box);
  for (const file of ["tides.ipynb", "tides.py", "reports/tides.ipynb", "reports/tides.py"]) {
    expect(box.read(file)).toContain("heights = [2, 7, 4]");
  }
  expect(box.outputs("tides.ipynb").filter(Boolean)).toEqual([]);
  expect(box.outputs("reports/tides.ipynb").filter(Boolean)).toEqual(["3\n", "7\n"]);
});

test.each([
  ["nbpair-fmt", "x = 1", "1\n"],
  ["nbpair-strip", "x=1", null],
])("%s mends an unpaired notebook", (id, text, output) => {
  const box = installed("pre-commit", { id });
  fs.rmSync(box.path("jupytext.toml"));
  box.commitAll();
  box.write("alone.ipynb", ipynb([markdown("# Alone"), code("x=1", "1\n")]));
  expectSecondTry(box);
  expect([box.sources("alone.ipynb")[1], box.outputs("alone.ipynb")[1]]).toEqual([text, output]);
});

test("nbpair-check writes nothing, and nbpair-run refreshes outputs and stops a failing cell", () => {
  const box = installed("check-and-run");
  box.commitAll();
  box.edit("tides.py", "peak = max", "peak = min");
  box.git("add", "tides.py");
  expect(expectStopped(box)).toContain("peak = min");
  expect(box.git("diff", "--name-only")).toBe("");

  box.must(...NBPAIR, "sync");
  expectSecondTry(box);
  expect(box.outputs("tides.ipynb").at(-1)).toBe("2\n");

  box.edit("tides.py", "peak = min", "peak = nowhere");
  box.must(...NBPAIR, "sync");
  box.git("add", "--all");
  expect(expectStopped(box)).toContain("NameError");
});
