// Outputs in real repositories. The rules for a single cell are in test/unit/decide/results.test.ts.
import fs from "node:fs";
import path from "node:path";
import { follow, refused, stopped, whileHidden } from "../support/hooked.ts";
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const LEVEL = "# %%\nlevel = sum(heights)\nprint(level)\n\n";
const ALL = [null, "3\n", "13\n", "7\n"];
const counts = (box) => box.json("nb.ipynb").cells.map((cell) => cell.execution_count ?? null);
const sync = (box) => box.must(...NBPAIR, "sync");

/** The files of the stores that hold this text. */
const stored = (box, text, store = "") =>
  fs
    .readdirSync(box.path(`.git/nbpair/${store}`), { recursive: true })
    .map((name) => path.join(".git/nbpair", store, name))
    .filter((file) => fs.statSync(box.path(file)).isFile() && box.read(file).includes(text));

/** Takes the cell out of the text, and returns what puts it back. */
function cut(box, cell = LEVEL) {
  const text = box.read("nb.py");
  box.edit("nb.py", cell, "");
  sync(box);
  return (name = "nb") => {
    box.write(`${name}.py`, text);
    sync(box);
  };
}

const preloaded = (box, body, ...args) =>
  box.spawn([NBPAIR[0], "--require", box.script("preload.cjs", body), NBPAIR[1], ...args]);
const daysLater = (box, days, ...args) =>
  preloaded(box, `const { now } = Date; Date.now = () => now() + ${days} * 86400000;`, ...args);

test("a cell returns byte for byte, with its id and hidden metadata, and a picture with its line", () => {
  const picture = { ...markdown("![gauge](attachment:g.png)"), attachments: { "g.png": { "image/png": "aGk=" } } };
  const cells = [...tides().with(2, code("level = sum(heights)\nprint(level)", "13\n", { scrolled: true })), picture];
  const box = new Sandbox().commitPair(ipynb(cells));
  const paste = cut(box);
  cut(box, "\n# %% [markdown]\n# ![gauge](attachment:g.png)\n");
  expect(box.read("nb.ipynb")).not.toMatch(/aGk=|scrolled/);
  paste();
  expect(box.git("status", "--porcelain")).toBe("");
});

test("a tag that was taken off in the text does not return with its cell", () => {
  const box = new Sandbox().commitPair(ipynb([code("load()", "1\n"), code("fit()", "2\n", { tags: ["slow"] })]));
  cut(box, '\n# %% tags=["slow"]\nfit()\n');
  fs.appendFileSync(box.path("nb.py"), "\n# %%\nfit()\n");
  sync(box);
  expect(box.outputs("nb.ipynb")).toEqual(["1\n", "2\n"]);
  expect(box.read("nb.ipynb") + box.read("nb.py")).not.toContain("slow");
});

test("each branch has its own results in an ignored notebook", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  box.commitPair().git("switch", "--quiet", "--create", "spring");
  box.edit("nb.py", "[2, 7, 4]", "[2, 9, 4]");
  sync(box);
  box.write("nb.ipynb", box.read("nb.ipynb").replace('"13\\n"', '"15\\n"').replace(": null", ": 1"));
  box.commitAll();
  for (const [branch, level] of [
    ["main", "13\n"],
    ["spring", "15\n"],
    ["main", "13\n"],
  ]) {
    box.git("switch", "--quiet", branch);
    sync(box);
    expect([box.outputs("nb.ipynb")[2], counts(box)]).toEqual([level, [null, 1, 1, 1]]);
  }
});

test.each([
  ["nbpair mv", (box) => box.must(...NBPAIR, "mv", "nb.py", "waves.py")],
  ["git mv", (box) => ["py", "ipynb"].forEach((end) => box.git("mv", `nb.${end}`, `waves.${end}`))],
])("results go along with %s", (_, rename) => {
  const box = new Sandbox().commitPair();
  const paste = cut(box);
  rename(box);
  paste("waves");
  expect(box.outputs("waves.ipynb")).toEqual(ALL);
});

test.each([
  ["a pipe that changes a number", "s/4]/5]/", [null, null, 1, 1]],
  ["but not one that changes layout", "s/, /,/g", [null, 1, 1, 1]],
])("%s makes a cell stale", (_, script, expected) => {
  const box = new Sandbox().commitPair();
  box.must(...NBPAIR, "sync", "--pipe", `sed '${script}'`);
  expect(box.git("diff", "--name-only")).toBe("nb.ipynb\nnb.py\n");
  expect(counts(box)).toEqual(expected);
});

test("a merge clears the count of each result that came from other code, in the cell or above it", () => {
  const version = (a, b, last) =>
    ipynb([code("load()", "0\n"), code(`a = ${a}\nb = ${b}\nprint(a + b)`, `${a + b}\n`), code("print(a)", last)]);
  const box = new Sandbox();
  box.write("base.ipynb", version(1, 1, "1\n"));
  box.write("nb.ipynb", version(10, 1, "10\n"));
  box.write("theirs.ipynb", version(1, 100, "1\n"));
  box.must(...NBPAIR, "merge", "base.ipynb", "nb.ipynb", "theirs.ipynb");
  expect(counts(box)).toEqual([1, null, null]);
});

test("convert --update clears the count of an edited cell", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.must(...NBPAIR, "convert", "--to", "ipynb", "--update", "nb.py");
  expect([box.outputs("nb.ipynb"), counts(box)]).toEqual([ALL, [null, 1, 1, null]]);
});

test.each([
  [["strip"], null],
  [["sync", "--strip"], null],
  [["strip", "--keep-output"], "13\n"],
])("after %j, a cell that was cut before comes back with %j", (args, expected) => {
  const box = new Sandbox().commitPair();
  const paste = cut(box);
  box.must(...NBPAIR, ...args);
  paste();
  expect(box.outputs("nb.ipynb")[2]).toBe(expected);
});

describe("the store", () => {
  test("holds an output once, and nothing of the cells above the edit", () => {
    const box = new Sandbox().commitPair(ipynb([code("load()", "large".repeat(1000)), code("fit(0)", "score\n")]));
    for (const [from, to] of [
      ["0", "1"],
      ["1", "0"],
      ["0", "2"],
    ]) {
      box.edit("nb.py", `fit(${from})`, `fit(${to})`);
      sync(box);
    }
    expect([stored(box, "score", "results").length, stored(box, "large", "results").length]).toEqual([1, 0]);
  });

  test("gives nothing back from a damaged file", () => {
    const box = new Sandbox().commitPair();
    const paste = cut(box);
    box.edit(stored(box, '"13', "results")[0], '"13', '"99');
    paste();
    expect(box.outputs("nb.ipynb")).toEqual(ALL.with(2, null));
  });

  test("stops the write that would lose a result when the disk is full", () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", LEVEL, "");
    const full = `const real = fs.writeFileSync;
      fs.writeFileSync = (file, ...rest) => {
        if (String(file).includes("results")) throw Object.assign(new Error("full"), { code: "ENOSPC", syscall: "write" });
        return real(file, ...rest);
      };`;
    expect(preloaded(box, full, "sync")).toMatchObject(refused("nb.ipynb  was left as it is", "the disk is full"));
    expect(box.outputs("nb.ipynb")).toEqual(ALL);
  });

  test("is emptied of what has expired by a run that has nothing to write, and by no other", () => {
    const box = new Sandbox().commitPair();
    cut(box);
    box.commitAll();
    const holders = () => [...new Set(stored(box, '"13\\n"').map((file) => file.split(path.sep)[2]))].sort();
    daysLater(box, 100, "check");
    expect(holders()).toEqual(["results", "undo"]);
    daysLater(box, 20, "hook");
    expect(holders()).toEqual(["results"]);
    daysLater(box, 100, "sync");
    expect(holders()).toEqual([]);
  });

  test("can be read by its owner alone, also where an earlier release made it", () => {
    const box = new Sandbox();
    fs.mkdirSync(box.path(".git/nbpair"), { mode: 0o755 });
    box.commitPair();
    expect(fs.statSync(box.path(".git/nbpair")).mode & 0o777).toBe(0o700);
  });
});

test.each([0o600, 0o640])("a new twin of a notebook with the mode %d is no easier to read", (mode) => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb(tides()));
  fs.chmodSync(box.path("nb.ipynb"), mode);
  sync(box);
  expect(fs.statSync(box.path("nb.py")).mode & 0o444 & ~mode).toBe(0);
});

describe("with the strip filter", () => {
  const RAN = ipynb([code("model = fit()", "score 0.93\n", { scrolled: true }), code("plot(model)", "drawn\n")]);

  function filtered() {
    const box = new Sandbox();
    box.must(...NBPAIR, "init", "--strip-filter");
    box.write("nb.ipynb", RAN);
    box.commitAll();
    return box;
  }

  test("a switch, a stash and a runner that hides changes all leave the notebook as it was", () => {
    const box = filtered();
    box.git("switch", "--quiet", "--create", "other");
    box.edit("nb.ipynb", "fit()", "fit(all)");
    box.edit("nb.ipynb", "0.93", "0.97");
    const edited = box.read("nb.ipynb");
    whileHidden(box, () => expect(box.read("nb.ipynb")).toBe(RAN));
    expect(box.read("nb.ipynb")).toBe(edited);
    box.git("stash", "--quiet");
    box.git("stash", "pop", "--quiet");
    expect(box.read("nb.ipynb")).toBe(edited);
    box.commitAll();
    box.git("switch", "--quiet", "main");
    expect([box.read("nb.ipynb"), box.git("status", "--porcelain")]).toEqual([RAN, ""]);
  });

  test("a pull that changes the code above a result leaves that result stale", () => {
    const box = filtered();
    box.git("clone", "--quiet", ".", "../mate");
    box.edit("../mate/nb.ipynb", "fit()", "fit(all)");
    box.git("-C", "../mate", "commit", "--quiet", "--all", "--message", "all");
    box.git("pull", "--quiet", "../mate");
    expect([box.outputs("nb.ipynb"), counts(box)]).toEqual([
      [null, "drawn\n"],
      [null, null],
    ]);
  });

  test("no export gets outputs, also while the notebook is deleted", () => {
    const box = filtered();
    fs.rmSync(box.path("nb.ipynb"));
    fs.mkdirSync(box.path("../site"));
    box.git("--work-tree=../site", "checkout", "--quiet", "--force", "HEAD", "--", "nb.ipynb");
    box.git("checkout-index", "--all", "--prefix=../copy/");
    const exported = [box.git("archive", "HEAD"), box.git("cat-file", "--filters", "HEAD:nb.ipynb")];
    for (const text of [...exported, box.read("../site/nb.ipynb"), box.read("../copy/nb.ipynb")]) {
      expect([text.includes("fit()"), text.includes("0.93")]).toEqual([true, false]);
    }
  });

  test.each([
    ["all outputs", ipynb([code("model = fit()"), code("plot(model)")]), [null, null]],
    ["one output", ipynb([code("model = fit()"), code("plot(model)", "drawn\n")]), [null, "drawn\n"]],
  ])("a checkout does not bring back %s that the user has cleared", (_, cleared, expected) => {
    const box = filtered();
    box.write("nb.ipynb", cleared);
    box.git("add", "nb.ipynb");
    fs.rmSync(box.path("nb.ipynb"));
    box.git("restore", "nb.ipynb");
    expect(box.outputs("nb.ipynb")).toEqual(expected);
  });

  test("the hook stops outputs in a clone that lacks the filter, and its advice mends that", () => {
    const box = filtered();
    box.git("config", "--remove-section", "filter.nbpair-strip");
    box.write("bare.ipynb", ipynb([code("f()")]));
    box.git("add", "bare.ipynb");
    expect(box.nbpair("hook").status).toBe(0);
    box.write("new one.ipynb", RAN);
    box.git("add", "new one.ipynb");
    const result = box.nbpair("hook");
    expect(result).toMatchObject(stopped("new one.ipynb", "lacks the strip filter", "nbpair init"));
    box.must(...NBPAIR, "init");
    follow(box, result);
    expect(box.git("show", ":new one.ipynb")).not.toContain("0.93");
    expect(box.nbpair("hook").status).toBe(0);
  });
});

test("strip removes outputs that stand in metadata, who ran a cell, and a picture that no line shows", () => {
  const png = (data) => ({ "image/png": data });
  const prose = {
    ...markdown("![](attachment:shown.png) {eval}`pay`", {
      user_expressions: [{ expression: "pay", result: "secret" }],
    }),
    attachments: { "hidden.png": png("secret"), "shown.png": png("aGk=") },
  };
  const cell = code("f()", "7\n", { executionInfo: { user: { displayName: "secret" } } });
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb([prose, cell], { metadata: { synapse_widget: { state: { rows: ["secret"] } } } }));
  box.must(...NBPAIR, "strip", "--keep-output");
  expect(box.read("nb.ipynb").match(/secret/g)).toHaveLength(3);
  box.must(...NBPAIR, "strip");
  expect(box.read("nb.ipynb")).not.toContain("secret");
  expect(box.json("nb.ipynb").cells[0].attachments).toEqual({ "shown.png": png("aGk=") });
});
