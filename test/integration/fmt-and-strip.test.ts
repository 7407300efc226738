import fs from "node:fs";
import { setTimeout } from "node:timers/promises";
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { NBPAIR, PROJECT, Sandbox } from "../support/sandbox.ts";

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

  test("in one run, each folder has its own settings, and each notebook Prettier's overrides for its name", () => {
    const box = new Sandbox();
    const files = ["a/nb.ipynb", "b/nb.ipynb", "b/other.ipynb"];
    for (const file of files) box.write(file, ipynb([markdown("one\ntwo"), code('x = "a"')]));
    box.write("b/ruff.toml", '[format]\nquote-style = "single"\n');
    box.write("b/.prettierrc", JSON.stringify({ overrides: [{ files: "other.*", options: { proseWrap: "never" } }] }));
    expect(box.nbpair("fmt").status).toBe(0);
    expect(files.map((file) => box.sources(file))).toEqual([
      ["one\ntwo", 'x = "a"'],
      ["one\ntwo", "x = 'a'"],
      ["one two", "x = 'a'"],
    ]);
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

  test("goes on after a cell that crashes Ruff, also once the garbage is collected", () => {
    const box = new Sandbox({ git: false });
    box.write("nb.ipynb", ipynb([code(`fit = ${"c * x + ".repeat(30_000)}1`), code("x=1")]));
    const collect = box.script("collect.cjs", 'process.once("beforeExit", () => (gc(), setTimeout(() => {}, 20)));');
    const done = box.spawn([NBPAIR[0], "--expose-gc", "--require", collect, NBPAIR[1], "fmt"]);
    expect(done).toMatchObject({ status: 0, stderr: expect.stringMatching(/cell 1 .*too deeply nested/) });
    expect(box.sources("nb.ipynb")[1]).toBe("x = 1");
  });

  // Only Linux enforces the limit.
  (process.platform === "linux" ? test : test.skip)("under ulimit -v, gives advice that works", () => {
    const box = new Sandbox({ git: false });
    box.write("nb.ipynb", ipynb([code("x=1")]));
    const limited = (env) => box.spawn(["sh", "-c", 'ulimit -v 8000000; exec "$@"', "sh", ...NBPAIR, "fmt"], { env });
    const { status, said } = limited({});
    expect([status, said]).toEqual([2, expect.stringMatching(/^nb\.ipynb .*address space[^]*ulimit -v/)]);
    expect(limited({ NODE_OPTIONS: /NODE_OPTIONS=([\w-]+)/.exec(said)[1] }).status).toBe(0);
    expect(box.sources("nb.ipynb")).toEqual(["x = 1"]);
  });

  test("loads no formatter for cells that it has seen, and leaves V8's flags as they were", () => {
    const box = new Sandbox({ git: false });
    box.write(".editorconfig", "[*]\nindent_size = 2\n");
    const spy = box.script(
      "spy.cjs",
      `const v8 = require("node:v8"), tag = v8.cachedDataVersionTag(), { Module } = WebAssembly;
      WebAssembly.Module = function (bytes) { console.error("ruff"); return new Module(bytes); };
      process.on("exit", () => {
        if (Object.keys(require.cache).some((file) => /prettier.*js$/.test(file))) console.error("prettier");
        if (tag !== v8.cachedDataVersionTag()) console.error("flags");
      });`,
    );
    for (const loaded of ["ruff\nprettier\n", ""]) {
      box.write("nb.ipynb", ipynb([markdown("* a"), code("x=1")]));
      expect(box.spawn([NBPAIR[0], "--require", spy, NBPAIR[1], "fmt"]).stderr).toBe(loaded);
      expect(box.sources("nb.ipynb")).toEqual(["- a", "x = 1"]);
      expect(box.spawn([NBPAIR[0], "--require", spy, NBPAIR[1], "fmt"])).toMatchObject(QUIET);
    }
  });

  test("sets none of V8's flags in a program that uses the library", () => {
    const box = new Sandbox({ git: false });
    box.write("nbpair.toml", "fmt = true");
    box.write("nb.ipynb", ipynb([code("x=1")]));
    const program = `require("node:v8").setFlagsFromString = console.log; require(${JSON.stringify(PROJECT)}).sync(["nb.ipynb"]);`;
    expect(box.spawn([NBPAIR[0], box.script("user.cjs", program)])).toMatchObject(QUIET);
    expect(box.sources("nb.ipynb")).toEqual(["x = 1"]);
  });

  test("follows an edit of a Prettier config that another one only names", () => {
    const box = new Sandbox({ git: false });
    box.sharesProcess = false;
    box.write(".prettierrc", '"./shared.cjs"');
    for (const semi of [false, true]) {
      box.write("shared.cjs", `module.exports = { semi: ${semi} };`);
      box.write("nb.ipynb", ipynb([code("%%js\nf( )")]));
      box.must(...NBPAIR, "fmt");
      expect(box.sources("nb.ipynb")).toEqual([`%%js\nf()${semi ? ";" : ""}`]);
    }
  });
});

test("the temporary file of a run that is killed goes too", async () => {
  const box = new Sandbox({ git: false });
  box.write("nb.ipynb", ipynb([code("x = 1")]));
  box.sharesProcess = false;
  const killer = box.script("killer", 'if (fs.existsSync(process.argv[2])) process.kill(process.ppid, "SIGKILL");');
  expect(box.nbpair("check", "--check", `'${killer}' {}`).status).toBeNull();
  for (let tries = 0; tries < 1000 && fs.readdirSync(box.root).length > 1; tries++) await setTimeout(20);
  expect(fs.readdirSync(box.root)).toEqual(["nb.ipynb"]);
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
    expect(strip(Buffer.alloc(501 * 2 ** 20))).toMatchObject({ status: 2, stderr: expect.stringContaining("500 MB") });
  });

  test.each([
    [["--verify", "nb.ipynb"], 1],
    [["--dry-run", "nb.ipynb"], 0],
    [["--verify", "-"], 1],
  ])("%j names what would be stripped, writes nothing, and exits with %i", (args, status) => {
    const box = new Sandbox({ git: false });
    const run = (input) => {
      box.write("nb.ipynb", input);
      const done = box.spawn([...NBPAIR, "strip", ...args], { input });
      expect(box.read("nb.ipynb")).toBe(input);
      return done;
    };
    expect(run(ipynb(tides()))).toMatchObject({
      status,
      said: expect.stringMatching(/^\S+ +would be stripped\n(.*\n)?$/),
    });
    expect(run(ipynb([code("f()")]))).toMatchObject(QUIET);
  });

  test("-t serves as git's textconv, with the repository's settings for both versions", () => {
    const box = new Sandbox();
    box.write("nbpair.toml", 'strip_options = { extra_keys = ["metadata.kernelspec"] }');
    box.write(".gitattributes", "*.ipynb diff=bare\n");
    box.git("config", "diff.bare.textconv", `'${NBPAIR.join("' '")}' strip -t`);
    box.write("nb.ipynb", ipynb([code("f()", "7")]));
    box.commitAll();
    box.write("nb.ipynb", ipynb([code("g()", "8")]));
    expect(box.git("diff").match(/^[-+] .*/gm)).toEqual(['-    "f()"', '+    "g()"']);
    expect(box.outputs("nb.ipynb")).toEqual(["8"]);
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
