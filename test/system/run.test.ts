import fs from "node:fs";
import path from "node:path";
import { isRunning, KernelSandbox, notebookFor, tagged } from "../support/kernels.ts";
import { code, markdown } from "../support/notebooks.ts";
import { NBPAIR } from "../support/sandbox.ts";

const js = (cells, metadata?) => notebookFor("js", "javascript", cells, metadata);
const COUNTED = "fs.appendFileSync('runs', 'x'); print(fs.readFileSync('runs').length)";
const MYST = "---\nfile_format: mystnb\nkernelspec:\n  name: js\n  language: javascript\n  display_name: js\n---\n";
const FOREVER = "new Promise(() => {})";
const waitFor = (file) =>
  `while (!fs.existsSync('${file}')) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10)`;
const WITH_CHILD = `const child = require('child_process').spawn(process.execPath, ['-e', 'setTimeout(() => {}, 2e5)'], { detached: true });
fs.writeFileSync('pids', process.pid + ' ' + child.pid)`;

function withNotebook(cells, metadata?) {
  const box = new KernelSandbox();
  box.write("nb.ipynb", js(cells, metadata));
  return box;
}

function withPair(cells, formats = "ipynb,js:percent") {
  const box = new KernelSandbox();
  box.write("jupytext.toml", `formats = "${formats}"\n`);
  return box.commitPair(js(cells));
}

const report = (box, ...args) => JSON.parse(box.nbpair("run", "--json", ...args).stdout);
const countsIn = (box) => JSON.parse(box.read("nb.ipynb")).cells.map((cell) => cell.execution_count);
const methods = (box, ...args) => report(box, ...args).notebooks.map(({ method }) => method);

describe("where outputs go", () => {
  test("a notebook gets its outputs, and a second run writes nothing", () => {
    const box = withNotebook([markdown("# Title"), "x = 6", "print(x * 7)", ""]);
    const done = box.nbpair("run", "nb.ipynb");
    expect(done.said).toMatch(/^Notebook +Method +Time +Result\nnb.ipynb +executed +[\d.]+ s +ok\n/);
    expect(done.status).toBe(0);
    expect(box.outputs("nb.ipynb")).toEqual([null, null, "42\n", null]);
    expect(box.json("nb.ipynb").cells.map((cell) => cell.execution_count)).toEqual([undefined, 1, 2, null]);
    box.age("nb.ipynb", 100);
    const { mtimeMs } = fs.statSync(box.path("nb.ipynb"));
    expect(box.nbpair("run", "-q", "nb.ipynb")).toMatchObject({ status: 0, said: "" });
    expect(fs.statSync(box.path("nb.ipynb")).mtimeMs).toBe(mtimeMs);
    expect(fs.readdirSync(box.temp)).toEqual([]);
  });

  test("an edited text is run, its notebook is updated, and undo takes that back", () => {
    const box = withPair(["print(1)"]);
    box.edit("nb.js", "print(1)", "print(2)");
    const [text, notebook] = box.snapshot("nb.js", "nb.ipynb");
    expect(methods(box, "nb.js", "nb.ipynb")).toEqual(["executed"]);
    expect([box.sources("nb.ipynb"), box.outputs("nb.ipynb")]).toEqual([["print(2)"], ["2\n"]]);
    expect(box.read("nb.js")).toBe(text);
    expect(box.git("diff", "--cached", "--name-only")).toBe("");
    box.must(...NBPAIR, "undo");
    expect(box.read("nb.ipynb")).toBe(notebook);
  });

  test("a folder's notebooks are run, not its plain scripts, and one undo takes all back", () => {
    const box = withNotebook(["print(1)"]);
    box.write("deploy.js", COUNTED);
    box.write("other.ipynb", js(["print(2)"]));
    const before = box.snapshot("nb.ipynb", "other.ipynb");
    expect(report(box, ".").notebooks).toMatchObject([
      { file: "nb.ipynb", method: "executed" },
      { file: "other.ipynb", method: "executed" },
    ]);
    expect(box.exists("runs")).toBe(false);
    box.must(...NBPAIR, "undo");
    expect(box.snapshot("nb.ipynb", "other.ipynb")).toEqual(before);
  });

  test("undo takes back the latest write, when another command wrote in the middle of a run", async () => {
    const box = withNotebook(["print(1)"]);
    box.write("other.ipynb", js([code(`fs.writeFileSync('started', 'x'); ${waitFor("go")}; print(2)`, "old\n")]));
    const { ended } = box.start("run", "nb.ipynb", "other.ipynb");
    await box.awaited("started");
    box.nbpair("strip", "other.ipynb");
    box.write("go", "");
    expect(await ended).toMatchObject({ status: 0 });
    expect(box.outputs("other.ipynb")).toEqual(["2\n"]);
    box.must(...NBPAIR, "undo", "other.ipynb");
    expect(box.outputs("other.ipynb")).toEqual([null]);
  });

  test("a pair in conflict is not run", () => {
    const box = withPair([`${COUNTED} // a`]);
    box.edit("nb.js", "// a", "// b");
    box.edit("nb.ipynb", "// a", "// c");
    expect(box.nbpair("run", "nb.js")).toMatchObject({ status: 1, said: expect.stringContaining("conflict") });
    expect(box.exists("runs")).toBe(false);
  });

  test("an unpaired text gets a notebook beside it, whose own edits are not overwritten", () => {
    const box = new KernelSandbox();
    box.write("nb.js", "// %%\nprint(1)\n");
    expect(box.nbpair("run", "nb.js").status).toBe(0);
    box.edit("nb.js", "print(1)", "print(2)");
    expect(box.nbpair("run", "nb.js").status).toBe(0);
    expect(box.outputs("nb.ipynb")).toEqual(["2\n"]);
    expect(box.read("nb.js")).toBe("// %%\nprint(2)\n");
    expect(report(box, "--mode", "auto", ".").notebooks).toMatchObject([{ file: "nb.js", method: "complete" }]);

    box.edit("nb.ipynb", "print(2)", "print(3)");
    expect(box.nbpair("run", "nb.js")).toMatchObject({ status: 1, said: expect.stringContaining("nbpair pair") });
    box.edit("nb.js", "print(2)", "print(4)");
    expect(box.nbpair("run", "nb.js").status).toBe(1);
    expect(box.sources("nb.ipynb")).toEqual(["print(3)"]);
  });

  test("the outputs of an unpaired text reach its page, as long as their cells are not edited", () => {
    const box = new KernelSandbox();
    const cell = (source) => `\n\`\`\`{code-cell}\n${source}\n\`\`\`\n`;
    box.write("nb.md", MYST + cell("print(6007 * 3)") + cell("print(6007 * 4)"));
    box.must(...NBPAIR, "run", "nb.md");
    const rendered = () => {
      const { stdout, stderr } = box.nbpair("render", ".", "-o", "-");
      return [stdout.match(/18021|24028/g), stderr];
    };
    expect(rendered()).toEqual([["18021", "24028"], ""]);
    box.edit("nb.md", "* 4", "* 5");
    expect(rendered()).toEqual([["18021"], expect.stringContaining("nbpair run")]);
  });

  test("a second run of an unpaired MyST notebook writes nothing, and both name its nested code cell", () => {
    const box = new KernelSandbox();
    const nested = "````{note}\n:class: wide\n\n```{code-cell}\nprint(1)\n```\n````\n";
    box.write("nb.md", `${MYST}\n${nested}\n\`\`\`{code-cell}\nprint(2)\n\`\`\`\n`);
    const notRun = { kind: "not-run", severity: "warning", file: "nb.md", line: 12 };
    expect(report(box, "nb.md").findings).toMatchObject([notRun, { kind: "created" }]);
    expect(report(box, "nb.md").findings).toMatchObject([notRun]);
  });

  test.each(["nb.js", "nb.ipynb"])("an edit of %s during the run is kept, and shows as stale", async (file) => {
    const box = withPair([`fs.writeFileSync('started', 'x'); ${waitFor("go")}`, "print('first')", "print('second')"]);
    const { ended } = box.start("run", "nb.js");
    await box.awaited("started");
    box.edit(file, "print('first')", "print('first', 1)");
    box.write("go", "");
    expect(await ended).toMatchObject({ status: 0, said: expect.stringContaining("stale") });
    expect(box.sources("nb.ipynb")[1]).toBe("print('first', 1)");
    expect(box.read("nb.js")).toContain("print('first', 1)");
    expect(box.outputs("nb.ipynb")).toEqual([null, "first\n", "second\n"]);
    expect(countsIn(box)).toEqual([1, null, 3]);
  });

  test("a notebook deleted during the run does not come back", () => {
    const box = withNotebook([`fs.unlinkSync('nb.ipynb')`]);
    expect(box.nbpair("run", "nb.ipynb").status).toBe(2);
    expect(box.exists("nb.ipynb")).toBe(false);
  });
});

describe("modes", () => {
  test("cache runs nothing for an edit of prose, and runs again for other code or another kernel", () => {
    const box = withPair([markdown("Old words"), COUNTED]);
    const run = (...args) => [...methods(box, "--mode", "cache", "nb.js", ...args), box.outputs("nb.ipynb")[1]];
    expect(run()).toEqual(["executed", "1\n"]);
    box.git("restore", "nb.ipynb");
    box.edit("nb.js", "Old words", "New words");
    expect(run()).toEqual(["cached", "1\n"]);
    expect(box.sources("nb.ipynb")[0]).toBe("New words");
    box.edit("nb.js", "New words", "Newer words");
    expect([...run(), box.sources("nb.ipynb")[0]]).toEqual(["cached", "1\n", "Newer words"]);
    box.edit("nb.js", "'x'", "'y'");
    expect(run()).toEqual(["executed", "2\n"]);
    box.addKernel("other");
    expect(run("--kernel", "other")).toEqual(["executed", "3\n"]);
  });

  describe("a cached notebook that is then changed in an editor", () => {
    const ERROR = { output_type: "error", ename: "KeyboardInterrupt", evalue: "", traceback: [] };
    const later = { execution_count: 7, outputs: code("", "later\n").outputs };
    const cleared = { execution_count: null, outputs: [] };
    const run = (box) => [...methods(box, "--mode", "cache", "nb.ipynb"), ...box.outputs("nb.ipynb")];
    function inEditor(box, ...changes) {
      const notebook = JSON.parse(box.read("nb.ipynb"));
      changes.forEach((change, i) => Object.assign(notebook.cells[i], change));
      box.write("nb.ipynb", JSON.stringify(notebook));
    }

    test.each([
      ["keeps a later run", [later, { execution_count: 8 }], ["complete", "later\n", "b\n"]],
      ["keeps a later run of one cell", [{}, later], ["complete", "1\n", "later\n"]],
      ["gets cleared outputs back", [cleared, {}], ["cached", "1\n", "b\n"]],
      ["gets a stale output replaced", [{ ...later, execution_count: null }], ["cached", "1\n", "b\n"]],
      ["is run if a later run left a cell out", [later, cleared], ["executed", "2\n", "b\n"]],
      ["is run if a later run failed", [{}, { ...later, outputs: [ERROR] }], ["executed", "2\n", "b\n"]],
    ])("%s", (_, changes, expected) => {
      const box = withNotebook([COUNTED, "print('b')"]);
      run(box);
      inEditor(box, ...changes);
      expect(run(box)).toEqual(expected);
    });

    test("does not keep the results of other code, also after it was rendered", () => {
      const box = withNotebook([COUNTED, "print('b')"]);
      run(box);
      inEditor(box, {}, { source: "print('c')" });
      expect(run(box)).toEqual(["executed", "2\n", "c\n"]);
      inEditor(box, {}, { source: "print('b')" });
      box.must(...NBPAIR, "render", "nb.ipynb", "--execute", "cache");
      expect(run(box)).toEqual(["cached", "1\n", "b\n"]);
    });

    test("is rendered from the cache until it has a later run", () => {
      const box = withNotebook([code(COUNTED, "earlier\n")]);
      const page = () => box.must(...NBPAIR, "render", "nb.ipynb", "--execute", "cache", "-o", "-");
      expect([page(), page()]).toEqual(Array(2).fill(expect.not.stringContaining("earlier")));
      inEditor(box, later);
      expect([page(), box.read("runs")]).toEqual([expect.stringContaining("later"), "x"]);
    });
  });

  test("a run writes no metadata into cells, and removes what an earlier one left", () => {
    const box = withNotebook([code("print(1)", "1\n", { execution: { nbpair: "1:0c2f:77aa" } }), "print(2)"]);
    box.must(...NBPAIR, "run", "nb.ipynb");
    expect(JSON.parse(box.read("nb.ipynb")).cells.map(({ metadata }) => metadata)).toEqual([{}, {}]);
  });

  test("auto runs a notebook with a stale output", () => {
    const box = withNotebook([code("a = 1", ""), { ...code("print(a)", "old\n"), execution_count: null }]);
    expect([methods(box, "--mode", "auto", "nb.ipynb"), box.outputs("nb.ipynb")[1]]).toEqual([["executed"], "1\n"]);
  });

  test("a damaged cache costs one run, and a cached error passes only while errors are allowed", () => {
    const box = withNotebook(["throw new Error('no')"]);
    const run = (...args) => report(box, "--mode", "cache", "nb.ipynb", ...args).notebooks[0];
    run("--allow-errors");
    const folder = path.join(box.env.XDG_CACHE_HOME, "nbpair", "run");
    for (const name of fs.readdirSync(folder)) fs.truncateSync(path.join(folder, name), 20);
    expect(run("--allow-errors")).toMatchObject({ method: "executed", result: "ok" });
    expect(run("--allow-errors")).toMatchObject({ method: "cached", result: "ok" });
    expect(run()).toMatchObject({ method: "executed", result: "failed" });
  });

  test("auto runs only what lacks outputs; off and excluded notebooks are left alone", () => {
    const box = new KernelSandbox();
    box.write("nbpair.toml", '[run]\nmode = "auto"\nexclude = ["slow/*"]\n');
    box.write("a.ipynb", js([code("print(1)", "old\n")]));
    box.write("b.ipynb", js([code("print(1)", "old\n"), "print(2)"]));
    box.write("c.ipynb", js([COUNTED], { mystnb: { execution_mode: "off" } }));
    box.write("d-draft.ipynb", js([COUNTED]));
    box.write("slow/e.ipynb", js([COUNTED]));
    expect(methods(box, ".", "--exclude", "*-draft.ipynb")).toEqual([
      "complete",
      "executed",
      "off",
      "excluded",
      "excluded",
    ]);
    expect([box.outputs("a.ipynb"), box.outputs("b.ipynb")]).toEqual([["old\n"], ["1\n", "2\n"]]);
    expect([box.exists("runs"), box.exists("slow/runs")]).toEqual([false, false]);
  });

  test("--jobs runs notebooks side by side", () => {
    const box = new KernelSandbox();
    box.write("a.ipynb", js([`fs.writeFileSync('a', ''); ${waitFor("b")}; print('a')`]));
    box.write("b.ipynb", js([`fs.writeFileSync('b', ''); ${waitFor("a")}; print('b')`]));
    expect(box.nbpair("run", "--jobs", "2", ".").status).toBe(0);
    expect([box.outputs("a.ipynb"), box.outputs("b.ipynb")]).toEqual([["a\n"], ["b\n"]]);
  });
});

describe("settings", () => {
  test("tags skip a cell or allow its error", () => {
    const skipped = code(COUNTED, "kept\n", { tags: ["skip-execution"] });
    const box = withNotebook([skipped, tagged("null.x", "raises-exception"), "print('on')"]);
    expect(box.nbpair("run", "nb.ipynb").status).toBe(0);
    expect(box.outputs("nb.ipynb")).toEqual(["kept\n", null, "on\n"]);
    expect(box.json("nb.ipynb").cells[1].outputs).toMatchObject([{ output_type: "error", ename: "TypeError" }]);
  });

  test("Quarto's options do so too", () => {
    const box = withNotebook([code(`//| eval: false\n${COUNTED}`, "kept\n"), "//| error: true\nnull.x", "print('on')"]);
    expect(box.nbpair("run", "nb.ipynb").status).toBe(0);
    expect(box.outputs("nb.ipynb")).toEqual(["kept\n", null, "on\n"]);
  });

  test("the command line outranks the notebook, and that the config", () => {
    const box = withNotebook(["null.x"], { mystnb: { execution_allow_errors: false } });
    box.write("nbpair.toml", "[run]\nallow_errors = true\n");
    expect(box.nbpair("run", "nb.ipynb").status).toBe(1);
    expect(box.nbpair("run", "nb.ipynb", "--allow-errors").status).toBe(0);
  });

  test("a notebook runs in its folder, in --run-path from the current one, or in a temporary one", () => {
    const box = new KernelSandbox();
    box.write("docs/nb.ipynb", js(["print(process.cwd())"]));
    box.write("data/x", "");
    const folder = (...args) => (box.must(...NBPAIR, "run", "docs", ...args), box.outputs("docs/nb.ipynb")[0].trim());
    expect(folder()).toBe(box.path("docs"));
    expect(folder("--run-path", "data")).toBe(box.path("data"));
    expect(folder("--in-temp").startsWith(box.temp)).toBe(true);
    expect(fs.readdirSync(box.temp)).toEqual([]);
  });

  test("MyST's :load: runs a file of the repository, and none from outside", () => {
    const box = new KernelSandbox();
    box.write("nb.md", `${MYST}\n\`\`\`{code-cell}\n:load: part.js\n\`\`\`\n`);
    box.write("part.js", "print('loaded')");
    box.must(...NBPAIR, "run", "nb.md");
    expect(box.outputs("nb.ipynb")).toEqual(["loaded\n"]);
    box.write("../part.js", COUNTED);
    box.edit("nb.md", "part.js", "../part.js");
    expect(box.nbpair("run", "nb.md")).toMatchObject({ status: 2, said: expect.stringContaining("outside the repo") });
  });

  test.each([
    [[], "name the notebooks"],
    [["nb.ipynb", "--timeout", "soon"], '"soon" is no value for --timeout'],
    [["nb.ipynb", "--jobs", "0"], '"0" is no value for --jobs'],
    [["nb.ipynb", "--kernel-alias", "(=js"], "no regular expression"],
    [["nb.ipynb", "--run-path", "nowhere"], "no such folder"],
    [["nb.ipynb", "--server", "not a URL"], "no http or https URL"],
  ])("wrong usage %j is a sentence", (args, sentence) => {
    expect(withNotebook(["1"]).nbpair("run", ...args)).toMatchObject({
      status: 2,
      said: expect.stringContaining(sentence),
    });
  });
});

describe("kernels", () => {
  test("a missing kernel lists those found and stops no other notebook; an alias stands in for it", () => {
    const box = withNotebook(["print(1)"]);
    box.write("a.ipynb", notebookFor("conda-env-js", "javascript", ["print(2)"]));
    const done = box.nbpair("run", ".");
    expect(done.stderr).toMatch(/a\.ipynb +needs the kernel "conda-env-js".*kernels found:.*\bjs\b/);
    expect([done.status, box.outputs("nb.ipynb")]).toEqual([2, ["1\n"]]);
    box.write("nbpair.toml", '[run.kernel_aliases]\n"conda-.*" = "js"\n');
    box.must(...NBPAIR, "run", "a.ipynb", "--kernel-alias", "other=none");
    expect(box.outputs("a.ipynb")).toEqual(["2\n"]);
    expect(box.json("a.ipynb").metadata.kernelspec.name).toBe("conda-env-js");
  });

  test("JUPYTER_PATH outranks the user's kernels, and a kernel gets its own variables", () => {
    const box = withNotebook(["print(process.env.WHICH)"]);
    box.env.JUPYTER_PATH = path.join(box.home, "first");
    box.addKernel("js", { env: { WHICH: "first ${NO_COLOR}" } }, box.env.JUPYTER_PATH);
    box.must(...NBPAIR, "run", "nb.ipynb");
    expect(box.outputs("nb.ipynb")).toEqual(["first 1\n"]);
  });

  test("a kernel listens on loopback with a fresh key, and messages signed otherwise are dropped", () => {
    const box = withNotebook([
      "print([connection.ip, connection.key, fs.statSync(process.argv[2]).mode & 0o77].join(' '))",
      "publish('stream', { name: 'stdout', text: 'unsigned' }, 'another key')",
    ]);
    const [first, second] = [1, 2].map(() => (box.must(...NBPAIR, "run", "nb.ipynb"), box.outputs("nb.ipynb")));
    expect(first).toEqual([expect.stringMatching(/^127\.0\.0\.1 [0-9a-f]{64} 0\n$/), null]);
    expect(second[0]).not.toBe(first[0]);
  });

  test("a kernel that dies as it starts has its last words shown", () => {
    const box = withNotebook(["1"]);
    box.addKernel("js", { argv: [process.execPath, "-e", "console.error('no module x'); process.exit(3)"] });
    const done = box.nbpair("run", "nb.ipynb");
    expect(done.said).toMatch(/the kernel died \(exit status 3\) as it started\n +no module x/);
    expect(done.status).toBe(1);
  });
});

describe("failures leave the notebook as it was, and no process", () => {
  test("a failed cell is shown with its line in the text and its traceback", () => {
    const box = withPair(["print(1)", markdown("Prose"), "throw new RangeError('too far')"]);
    const before = box.snapshot("nb.ipynb", "nb.js");
    const line = box.read("nb.js").split("\n").indexOf("throw new RangeError('too far')") + 1;
    const done = box.nbpair("run", "nb.ipynb");
    expect(done.said).toContain(`nb.js:${line}  cell 3 failed: RangeError: too far`);
    expect(done.said).toContain("| throw new RangeError('too far')");
    expect(done.said).toContain("Uncaught RangeError: too far");
    expect([done.status, box.snapshot("nb.ipynb", "nb.js")]).toEqual([1, before]);
  });

  function expectUntouched(box, before) {
    expect(box.read("nb.ipynb")).toBe(before);
    expect(box.read("pids").split(" ").filter(isRunning)).toEqual([]);
    expect(fs.readdirSync(box.temp)).toEqual([]);
  }

  test.each([
    ["a time-out", code(FOREVER, undefined, { mystnb: { execution_timeout: 0.2 } }), "timed out after 0.2 s"],
    [
      "a dead kernel",
      `setTimeout(() => process.kill(process.pid, 'SIGKILL'), 2500); ${FOREVER}`,
      "the kernel died (signal SIGKILL)",
    ],
  ])("%s", (_, cell, sentence) => {
    const box = withNotebook([WITH_CHILD, cell]);
    const before = box.read("nb.ipynb");
    const done = box.nbpair("run", "nb.ipynb");
    expect(done.said).toContain("nb.ipynb:cell 2");
    expect(done).toMatchObject({ status: 1, said: expect.stringContaining(sentence) });
    expectUntouched(box, before);
  });

  test.each(["SIGINT", "SIGTERM"])("%s", async (signal) => {
    const box = withNotebook([WITH_CHILD, FOREVER]);
    box.write("next.ipynb", js([COUNTED]));
    const before = box.read("nb.ipynb");
    const { child, ended } = box.start("run", "nb.ipynb", "next.ipynb");
    await box.awaited("pids");
    child.kill(signal);
    expect(await ended).toMatchObject({ signal });
    expectUntouched(box, before);
    expect(box.exists("runs")).toBe(false);
  });
});

test("check --stale names a cell that was edited since the run, until --execute runs it", () => {
  const box = withPair(["print(1)", "print(2)"]);
  box.must(...NBPAIR, "run", "nb.js");
  expect(box.nbpair("check", "--stale")).toMatchObject({ status: 0, said: "" });
  box.edit("nb.js", "print(2)", "print(3)");
  box.must(...NBPAIR, "sync");
  expect(box.nbpair("check", "--stale")).toMatchObject({ status: 1, said: expect.stringMatching(/cell 2 +is stale/) });
  box.must(...NBPAIR, "--sync", "--execute", "nb.js");
  expect([box.nbpair("check", "--stale").status, box.outputs("nb.ipynb")]).toEqual([0, ["1\n", "3\n"]]);
});

test("hook --stale judges what is staged, and status counts stale cells", () => {
  const box = withPair([code("print(1)", "1\n"), code("print(2)", "2\n")]);
  box.edit("nb.js", "print(2)", "print(3)");
  expect(box.nbpair("status").stdout).toContain("nb.js is ahead, 1 stale cell");
  box.must(...NBPAIR, "sync");
  expect(JSON.parse(box.nbpair("status", "--json").stdout).pairs).toMatchObject([{ state: "in-step", stale: [2] }]);
  box.git("add", "--all");
  const kinds = (...args) => JSON.parse(box.nbpair("hook", "--json", ...args).stdout).findings.map(({ kind }) => kind);
  expect([kinds(), kinds("--stale")]).toEqual([[], ["stale"]]);
  box.must(...NBPAIR, "run", "nb.js");
  expect(kinds("--stale")).toEqual(["unstaged"]);
  box.git("add", "--all");
  expect(box.nbpair("hook", "--stale")).toMatchObject({ status: 0, said: "" });
});

test("auto runs an unpaired text again after an edit", () => {
  const box = new KernelSandbox();
  box.write("nb.md", `${MYST}\n\`\`\`{code-cell}\nprint(1)\n\`\`\`\n\n\`\`\`{code-cell}\nprint(20 + 2)\n\`\`\`\n`);
  box.must(...NBPAIR, "run", "nb.md");
  box.edit("nb.md", "20 + 2", "20 + 3");
  expect([methods(box, "--mode", "auto", "nb.md"), box.outputs("nb.ipynb")]).toEqual([["executed"], ["1\n", "23\n"]]);
});

test("the hook's --execute does not run a notebook again for a cell that is skipped", () => {
  const box = withPair([COUNTED, "//| eval: false\nnull.x"]);
  expect(box.nbpair("hook", "--all", "--execute").status).toBe(1);
  box.git("add", "--all");
  expect(box.nbpair("hook", "--all", "--execute")).toMatchObject({ status: 0, said: "" });
  expect(box.read("runs")).toBe("x");
});

test("a conversion that executes does not say that the outputs are gone", () => {
  const box = withPair(["print(1)"]);
  box.must(...NBPAIR, "run", "nb.js");
  box.edit("nb.js", "print(1)", "print(2)");
  const { said } = box.nbpair("--to", "ipynb", "--execute", "nb.js");
  expect([said, box.outputs("nb.ipynb")]).toEqual([expect.not.stringContaining("gone"), ["2\n"]]);
});

describe("what a run says", () => {
  test("--print gives the outputs with their lines in the twin, and the report goes to standard error", () => {
    const box = withPair(["x = 6", "print(x * 7)"]);
    const { status, stdout, stderr } = box.nbpair("run", "--print", "nb.js");
    const line = box.read("nb.js").split("\n").indexOf("print(x * 7)") + 1;
    expect(stdout).toBe(`# \`nb.js\`\n\n## Cell 2, \`nb.js:${line}\`\n\nstdout:\n\`\`\`\n42\n\`\`\`\n`);
    expect([status, stderr]).toEqual([0, expect.stringContaining("outputs saved")]);
    expect(report(box, "--print", "nb.js").notebooks[0].cells).toMatchObject([{ cell: 2, outputs: [{ text: "42" }] }]);
  });

  test.each([
    ["an error", "throw Error('dry')", "Uncaught Error: dry"],
    ["a timeout", FOREVER, "timed out"],
  ])("--print gives what was printed before %s, and no output of an earlier run", (_, ending, cause) => {
    const box = withNotebook(["print('first')", `print('second'); ${ending}`, code("print('third')", "earlier\n")]);
    const saved = box.read("nb.ipynb");
    const { status, stdout, said } = box.nbpair("run", "--print", "--timeout", "3", "nb.ipynb");
    expect(stdout).toMatch(/Cell 1[^]*first[^]*Cell 2[^]*second/);
    expect(stdout).not.toContain("earlier");
    expect(said.split(cause)).toHaveLength(2);
    expect([status, box.read("nb.ipynb")]).toEqual([1, saved]);
  });

  test("an allowed error is named, also from the cache, unless its cell is tagged to raise it", () => {
    const box = withNotebook([tagged("throw TypeError('meant')", "raises-exception"), "throw RangeError('dry')"]);
    const { status, stdout, stderr } = box.nbpair("run", "--allow-errors", "nb.ipynb");
    expect(stdout).toMatch(/executed .* raised RangeError\n/);
    expect([status, stderr]).toEqual([0, "nb.ipynb:cell 2  warning: raised RangeError: dry\n"]);
    expect(report(box, "--allow-errors", "--mode", "cache", "nb.ipynb")).toMatchObject({
      notebooks: [{ method: "cached", result: "ok", raised: [{ cell: 2, name: "RangeError", message: "dry" }] }],
      findings: [{ kind: "cell-raised", cell: 2 }],
    });
  });
});
