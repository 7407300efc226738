import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const PAIR = ["nb.ipynb", "nb.py"];
const QUIET = { status: 0, said: "" };

describe("fmt", () => {
  test("syncs and formats a pair in one write, keeps outputs, and has nothing to do the second time", () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.py", "peak = max(heights)", "peak=min( heights )");
    expect(box.nbpair("fmt")).toMatchObject({ status: 0, said: expect.stringMatching(/nb\.ipynb.*formatted/) });
    for (const file of PAIR) expect(box.read(file)).toContain("peak = min(heights)");
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
    expect(box.nbpair("fmt")).toMatchObject(QUIET);
    expect(box.git("diff", "--cached")).toBe("");
  });

  test("in a folder, takes unpaired notebooks and leaves modules and prose alone", () => {
    const box = new Sandbox();
    box.write("deep/nb.ipynb", ipynb([markdown("* a"), code("x=1")]));
    box.write("module.py", "x=1\n");
    box.write("README.md", "* a\n");
    expect(box.nbpair("fmt").status).toBe(0);
    expect(box.sources("deep/nb.ipynb")).toEqual(["- a", "x = 1"]);
    expect(box.snapshot("module.py", "README.md")).toEqual(["x=1\n", "* a\n"]);
  });

  test("formats a named script that has no twin", () => {
    const box = new Sandbox();
    box.write("nb.py", "#%% first\n# %time f( 1 )\nx=1\n");
    expect(box.nbpair("fmt", "nb.py").status).toBe(0);
    expect(box.read("nb.py")).toBe("#%% first\n# %time f( 1 )\nx = 1\n");
  });

  test("--check shows the change and writes nothing", () => {
    const box = new Sandbox().commitPair();
    expect(box.nbpair("fmt", "--check")).toMatchObject({ status: 1, said: expect.stringContaining('+unit = "m"') });
    expect(box.git("status", "--porcelain")).toBe("");
  });

  test("takes its options from the config, below the flags, and runs none of the config's other steps", () => {
    const box = new Sandbox();
    box.write("nbpair.toml", 'strip = true\npipe = ["nothing"]\nfmt_options = { line_length = 9, skip_tags = ["a"] }');
    box.write("nb.ipynb", ipynb([code("f(111,222)", "7"), code("x=1", "7", { tags: ["a"] })]));
    expect(box.nbpair("fmt", "--line-length", "80").status).toBe(0);
    expect(box.sources("nb.ipynb")).toEqual(["f(111, 222)", "x=1"]);
    expect(box.outputs("nb.ipynb")).toEqual(["7", "7"]);
  });

  test("names the twin's line of a cell that does not parse, and a broken file does not stop the others", () => {
    const box = new Sandbox().commitPair(ipynb([code("x=1"), code("y = 1\nprint 'y'")]));
    box.write("broken.ipynb", "{");
    expect(box.nbpair("fmt")).toMatchObject({ status: 2, said: expect.stringContaining("nb.ipynb:cell 2:2 ") });
    expect(box.nbpair("fmt", "nb.py").said).toContain(
      `nb.py:${box.read("nb.py").split("\n").indexOf("print 'y'") + 1} `,
    );
    expect(box.sources("nb.ipynb")[0]).toBe("x = 1");
  });
});

describe("strip", () => {
  test("strips a pair's notebook and leaves its text alone, and undo brings the outputs back", () => {
    const box = new Sandbox().commitPair();
    box.edit("nb.ipynb", '"13\\n"', '"14\\n"');
    const before = box.snapshot(...PAIR);
    expect(box.nbpair("strip", "--check").status).toBe(1);
    expect(box.nbpair("strip", "nb.py")).toMatchObject({ status: 0, said: expect.stringContaining("stripped") });
    expect(box.outputs("nb.ipynb")).toEqual([null, null, null, null]);
    expect(box.git("status", "--porcelain")).toBe(" M nb.ipynb\n");
    expect(box.nbpair("strip", "--check")).toMatchObject(QUIET);
    box.must(...NBPAIR, "undo");
    expect(box.snapshot(...PAIR)).toEqual(before);
  });

  test("a dropped cell goes from the twin too", () => {
    const box = new Sandbox().commitPair(ipynb([code("secret = 1", "7", { tags: ["answer"] }), code("x = 1")]));
    box.must(...NBPAIR, "strip", "--drop-tagged-cells", "answer");
    for (const file of PAIR) expect(box.read(file)).not.toContain("secret");
    expect(box.nbpair("check")).toMatchObject(QUIET);
  });

  test("- strips standard input", () => {
    const strip = (input) => new Sandbox({ git: false }).spawn([...NBPAIR, "strip", "-"], { input });
    expect(strip(ipynb([code("f()", "7")]))).toMatchObject({ status: 0, stdout: ipynb([code("f()")]) });
    expect(strip("{")).toMatchObject({ status: 2, stdout: "" });
  });
});

describe("the hook", () => {
  test("formats and strips in one pass, fails once, then passes", () => {
    const box = new Sandbox().commitPair();
    box.write("nbpair.toml", "fmt = true\nstrip = true\n");
    box.write("alone/nb.ipynb", ipynb([code("x=1", "7")], { metadata: { jupytext: { formats: "ipynb" } } }));
    box.edit("nb.py", "peak = max(heights)", "peak=min( heights )");
    box.git("add", "--all");
    expect(box.nbpair("hook").status).toBe(1);
    expect(box.read("alone/nb.ipynb")).toContain('"x = 1"');
    expect(box.sources("nb.ipynb")[3]).toContain("peak = min(heights)");
    expect(box.outputs("nb.ipynb")).toEqual([null, null, null, null]);
    box.git("add", "--all");
    expect(box.nbpair("hook")).toMatchObject(QUIET);
  });

  test("neither strips nor guards a notebook that git ignores", () => {
    const box = new Sandbox();
    box.write(".gitignore", "*.ipynb\n");
    box.commitPair();
    box.edit("nb.py", "max(heights)", "min(heights)");
    box.git("add", "nb.py");
    expect(box.nbpair("hook", "--strip", "--require-order").status).toBe(0);
    expect(box.outputs("nb.ipynb").slice(1, 3)).toEqual(["3\n", "13\n"]);
  });

  test("a guard judges what is staged, and so does check the work tree", () => {
    const box = new Sandbox();
    box.write("nb.ipynb", ipynb(tides()));
    box.git("add", "--all");
    const refused = { status: 1, said: expect.stringMatching(/nb\.ipynb:cell 3 .*out of order/) };
    expect(box.nbpair("hook", "--require-order")).toMatchObject(refused);
    expect(box.nbpair("check", "--require-order")).toMatchObject(refused);
    expect(box.nbpair("hook", "--max-output-size", "1k", "--forbid-errors")).toMatchObject(QUIET);
  });
});
