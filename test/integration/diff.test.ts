import { createHash } from "node:crypto";
import fs from "node:fs";
import MarkdownIt from "markdown-it";
import YAML from "yaml";
import { DIFF_DRIVER, diverge } from "../support/branches.ts";
import { code, ipynb, KERNEL, markdown, tides } from "../support/notebooks.ts";
import { display, png, ran } from "../support/outputs.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const BASE = ipynb(tides());
const LEAST = BASE.replace("max(", "min(");
const edit = (name = "nb.ipynb", old = name) => `--- a/${old}
+++ b/${name}
@@ cell 4 (code) edited @@
-peak = max(heights)
+peak = min(heights)
 print(peak)
`;
const headings = ({ stdout }) => stdout.match(/^(---|\+\+\+) .*/gm);

function committed(files = { "nb.ipynb": BASE }) {
  const box = new Sandbox();
  for (const [file, content] of Object.entries(files)) box.write(file, content);
  box.commitAll();
  return box;
}

test("an edit in the work tree, then staged, then committed", () => {
  const box = committed();
  box.write("nb.ipynb", LEAST);
  expect(box.nbpair("diff")).toMatchObject({ status: 0, said: edit() });
  expect(box.nbpair("diff", "--staged").said).toBe("");
  box.git("add", ".");
  expect(box.nbpair("diff", "--staged").said).toBe(edit());
  box.commitAll();
  box.write("nb.ipynb", BASE.replace("Tides", "Waves"));
  expect(box.nbpair("diff", "HEAD~", "HEAD", "nb.ipynb").said).toBe(edit());
  expect(box.nbpair("diff", "HEAD~..").said).toBe(edit());
});

test("what a branch did since it left another", () => {
  const versions = { base: BASE, ours: BASE.replace("Tides", "Waves"), theirs: LEAST };
  const box = diverge(
    new Sandbox(),
    Object.fromEntries(Object.entries(versions).map(([side, text]) => [side, { "nb.ipynb": text }])),
  );
  expect(box.nbpair("diff", "main...theirs").said).toBe(edit());
});

test("a notebook that was only run again shows nothing, and the index is left alone", () => {
  const box = committed({ "nb.ipynb": BASE, "touched.ipynb": BASE });
  box.write("nb.ipynb", BASE.replaceAll('"execution_count": 1', '"execution_count": 9'));
  box.age("touched.ipynb", 100);
  const index = box.snapshot(".git/index");
  expect(box.nbpair("diff")).toMatchObject({ status: 0, said: "" });
  expect(box.snapshot(".git/index")).toEqual(index);
});

test("every kind of change to a cell", () => {
  const plot = (png) => ({
    ...code("plot()"),
    id: "plot",
    execution_count: 5,
    outputs: [{ output_type: "display_data", metadata: {}, data: { "image/png": png, "text/plain": ["<Figure>"] } }],
  });
  const [title, heights, level, peak] = tides().map((cell, i) => ({ ...cell, id: `t${i}` }));
  const box = committed({ "nb.ipynb": ipynb([title, heights, level, peak, plot("AAAA")]) });
  const failed = {
    ...heights,
    outputs: [{ output_type: "error", ename: "KeyError", evalue: "7", traceback: ["In[3]"] }],
  };
  const cells = [failed, { ...peak, metadata: { tags: ["slow"] } }, plot("AAAB"), title, markdown("\x1b[2JEnd")];
  box.write("nb.ipynb", ipynb(cells, { metadata: { kernelspec: { ...KERNEL, name: "gpu" } } }));
  expect(box.nbpair("diff").said.replace(/[\da-f]{8}]/g, "HASH]")).toBe(`--- a/nb.ipynb
+++ b/nb.ipynb
@@ cell 1 outputs @@
-stdout: 3
+error: KeyError: 7
@@ old cell 3 (code) removed @@
-level = sum(heights)
-print(level)
@@ old cell 3 outputs @@
-stdout: 13
@@ cell 2 metadata @@
+tags: ["slow"]
@@ cell 3 outputs @@
-display: image/png [3 bytes, HASH]
+display: image/png [3 bytes, HASH]
 display: <Figure>
@@ cell 4 (markdown) moved from 1 @@
@@ cell 5 (markdown) added @@
+\\x1b[2JEnd
@@ notebook metadata @@
 kernelspec.language: "python"
-kernelspec.name: "python3"
+kernelspec.name: "gpu"
`);
});

test("a long output is cut short for people, and whole in JSON", () => {
  const printing = (word) => ipynb([code("train()", Array.from({ length: 500 }, (_, n) => `${word} ${n}\n`).join(""))]);
  const box = committed({ "nb.ipynb": printing("old") });
  box.write("nb.ipynb", printing("new"));
  expect(box.nbpair("diff").stdout).toMatch(
    /-stdout: old 11\n\+stdout: new 0\n(.*\n){11} \.\.\. and 976 more changed\n$/,
  );
  const [file] = JSON.parse(box.nbpair("diff", "--json").stdout).files;
  expect(file).toMatchObject({ before: "nb.ipynb", after: "nb.ipynb", metadata: [] });
  expect(file.cells).toMatchObject([{ change: "changed", after: { cell: 1, type: "code", id: "c0" }, source: [] }]);
  expect(file.cells[0].outputs).toHaveLength(1001);
});

test("notebooks that were renamed, deleted, linked and not yet added, named from a subfolder", () => {
  const box = committed({
    "a/old.ipynb": BASE,
    "a/gone.ipynb": ipynb([markdown("Gone")], { metadata: { kernelspec: {} } }),
    "b.ipynb": BASE,
  });
  box.git("mv", "a/old.ipynb", "a/new [1].ipynb");
  box.git("rm", "a/gone.ipynb");
  fs.symlinkSync("../b.ipynb", box.path("a/link.ipynb"));
  box.git("add", ".");
  for (const file of ["a/new [1].ipynb", "a/draft.ipynb", "b.ipynb"]) box.write(file, LEAST);
  const diff = (...args) => box.spawn([...NBPAIR, "diff", ...args], { cwd: "a" });
  expect(diff("new [1].ipynb").said).toBe(edit("a/new [1].ipynb", "a/old.ipynb"));
  expect(diff("../b*.ipynb").said).toBe(edit("b.ipynb"));
  expect(headings(diff("draft.ipynb"))).toEqual(["--- /dev/null", "+++ b/a/draft.ipynb"]);
  const folder = diff(".");
  expect(folder.stderr).toBe("");
  expect(headings(folder)).toEqual([
    "--- a/a/gone.ipynb",
    "+++ /dev/null",
    "--- a/a/old.ipynb",
    "+++ b/a/new [1].ipynb",
  ]);
});

test("before the first commit", () => {
  const box = new Sandbox();
  box.write("nb.ipynb", BASE);
  box.git("add", ".");
  expect(box.nbpair("diff").stdout).toContain("@@ cell 1 (markdown) added @@\n+# Tides\n");
});

describe("a pair", () => {
  const paired = () => committed({ "jupytext.toml": PAIRING, "module.py": "x = 1\n" }).commitPair(BASE);

  test("is shown once, by its text if the notebook did not change, and a module is not shown", () => {
    const box = paired();
    box.edit("nb.py", "max(", "min(");
    box.write("module.py", "x = 2\n");
    expect(box.nbpair("diff").said).toBe(edit("nb.py"));
    box.write("nb.ipynb", LEAST);
    expect(box.nbpair("diff").said).toBe(edit());
  });

  test.each([[[]], [["--html"]], [["--markdown"]]])("shows an edit that only its text has, with %j", (flags) => {
    const box = paired();
    box.write("nb.ipynb", LEAST);
    box.edit("nb.py", "max(", "min(");
    box.edit("nb.py", "print(level)", "upload(level)");
    expect(box.nbpair("diff", ...flags).stdout).toContain("upload");
  });

  test("shows the removal of a line that only its text had", () => {
    const box = paired();
    box.edit("nb.py", "print(level)", "verify(level)\nprint(level)");
    box.commitAll();
    box.edit("nb.py", "verify(level)\n", "");
    for (const file of ["nb.py", "nb.ipynb"]) box.edit(file, "max(", "min(");
    expect(box.nbpair("diff").stdout).toContain("-verify(level)");
  });

  test("names a text that can no longer be read", () => {
    const box = paired();
    box.write("nb.py", Buffer.from([0xff, 0x00, 0x81, 0x00, 0xfe]));
    expect(box.nbpair("diff")).toMatchObject({ status: 2, stderr: expect.stringContaining("nb.py") });
  });
});

test("a cell whose outputs are stale is named, also if nothing else of it changed", () => {
  const box = committed();
  const cells = tides().map((cell, i) => (i >= 2 ? { ...cell, execution_count: null } : cell));
  box.write("nb.ipynb", ipynb(cells).replace("sum(", "len("));
  expect(box.nbpair("diff").stdout.match(/cell \d is stale/g)).toEqual(["cell 3 is stale", "cell 4 is stale"]);
  expect(box.nbpair("diff", "--html").stdout.match(/>stale outputs</g)).toHaveLength(2);
  expect(box.nbpair("diff", "--markdown").stdout).toContain("2 cells changed, **2 stale cells**");
  expect(box.nbpair("diff", "--ignore-outputs").stdout).not.toContain("stale");
});

test("a rename is found by the sources, whatever became of the outputs", () => {
  const plotted = (cells, shade) =>
    ipynb([
      ...cells,
      ran("plot()", [
        display({ "image/png": createHash("shake128", { outputLength: 9000 }).update(shade).digest("base64") }),
      ]),
    ]);
  const box = committed({ "old.ipynb": plotted(tides(), "AAAA"), "gone.ipynb": plotted([code("a\nb")], "BBBB") });
  box.git("rm", "old.ipynb", "gone.ipynb");
  box.write("new.ipynb", plotted(tides(), "CCCC"));
  box.write("other.ipynb", plotted([code("c\nd")], "DDDD"));
  const summary = (...args) =>
    JSON.parse(box.nbpair("diff", "--json", ...args).stdout).files.map((it) => [it.before, it.after, it.cells.length]);
  expect(summary("new.ipynb")).toEqual([["old.ipynb", "new.ipynb", 1]]);
  box.git("add", ".");
  expect(summary("--staged")).toEqual([
    ["gone.ipynb", null, 2],
    ["old.ipynb", "new.ipynb", 1],
    [null, "other.ipynb", 2],
  ]);
});

test("a changed image file changes the cells that show it, in a notebook that is itself as it was", () => {
  const cells = [markdown("![](../maps/the%20bay.png)"), markdown("![](maps/the%20bay.png) ![](../maps/kept.png)")];
  const files = { "a/nb.ipynb": ipynb(cells), "other.ipynb": ipynb([markdown("![](logo.png)")]) };
  const box = committed({
    ...files,
    "maps/the bay.png": png(1, 1),
    "maps/kept.png": png(3, 3),
    "README.md": "the bay.png",
  });
  box.write("maps/the bay.png", png(2, 2));
  box.age("maps/kept.png", 100);
  const expectShown = (...args) => {
    const diff = (...flags) => box.spawn([...NBPAIR, "diff", ...args, ...flags], { cwd: "maps" }).stdout;
    expect(diff()).toMatch(
      /^--- a\/a\/nb.ipynb\n.*\n@@ cell 1 attachments @@\n-file \.\.\/maps\/the bay.png.*\n\+file.*\n$/,
    );
    for (const image of [png(1, 1), png(2, 2)]) expect(diff("--html")).toContain(image.toString("base64"));
  };
  expectShown();
  box.git("add", ".");
  expectShown("--staged", "../a/nb.ipynb");
  box.commitAll();
  expectShown("HEAD~..");
});

describe("as Markdown", () => {
  test("a change of code and of its result, on standard output or in a file", () => {
    const box = committed();
    expect(box.nbpair("diff", "--markdown").said).toBe("No notebook has changed.\n");
    box.write("nb.ipynb", LEAST.replace('"7\\n"', '"2\\n"'));
    const lines = `${edit().split("\n").slice(2).join("\n")}@@ cell 4 outputs @@\n-stdout: 7\n+stdout: 2\n`;
    const expected = `### \`nb.ipynb\`: 1 cell changed\n\n\`\`\`diff\n${lines}\`\`\`\n`;
    expect(box.spawn([...NBPAIR, "diff", "--markdown"], { env: { NO_COLOR: "", FORCE_COLOR: "1" } }).said).toBe(
      expected,
    );
    expect(box.nbpair("diff", "--markdown", "-o", "changes.md").status).toBe(0);
    expect(box.read("changes.md")).toBe(expected);
  });

  test("the manual's workflow writes a pull request's own changes to the job's summary", () => {
    const manual = fs.readFileSync(new URL("../../docs/diff.md", import.meta.url), "utf8");
    const [checkout, , last] = YAML.parse(/```yaml\n([^]*?)```/.exec(manual)[1]).jobs.diff.steps;
    const box = committed({ "nb.ipynb": BASE, "other.ipynb": BASE });
    box.git("switch", "-qc", "offered");
    box.write("nb.ipynb", LEAST);
    box.commitAll();
    box.git("switch", "-q", "-");
    box.write("other.ipynb", LEAST);
    box.commitAll();
    box.git("merge", "-q", "--no-edit", "offered");
    box.git("clone", "-q", "--no-local", `--depth=${checkout.with["fetch-depth"]}`, ".", "../ci");
    const script = `cd ../ci; GITHUB_STEP_SUMMARY=../summary; ${last.run.replace("nbpair", '"$@"')}`;
    box.must("sh", "-c", script, "sh", ...NBPAIR);
    expect(box.read("../summary").match(/^(#|\+).*/gm)).toEqual([
      "### `nb.ipynb`: 1 cell changed",
      "+peak = min(heights)",
    ]);
  });

  test("names and content stay text", () => {
    const prose = (last) => ipynb([markdown(`\`\`\`\n<img src=x> @team\n\`\`\`\`\n${last}`)]);
    const box = committed({ "`*a*` @team.ipynb": prose("ebb") });
    box.write("`*a*` @team.ipynb", prose("# flood"));
    const html = new MarkdownIt({ html: true }).render(box.nbpair("diff", "--markdown").stdout);
    expect(html.replace(/<code[^]*?<\/code>/g, "CODE")).toBe("<h3>CODE: 1 cell changed</h3>\n<pre>CODE</pre>\n");
  });

  test("it fits a comment, says what it leaves out, and keeps a short diff whole", () => {
    const box = committed({ "long.ipynb": BASE, "nb.ipynb": BASE });
    box.write("long.ipynb", ipynb([code(Array.from({ length: 9000 }, (_, n) => `step(${n})`).join("\n"))]));
    box.write("nb.ipynb", LEAST);
    const { stdout } = box.nbpair("diff", "--markdown");
    expect(stdout.length).toBeLessThan(65_536);
    expect(stdout).toMatch(/step\(4000\)[^]*Too long for this summary: \d+ more lines[^]*\+peak = min/);
  });
});

test.each(["--html", "--markdown"])("%s names a notebook that cannot be read", (flag) => {
  const box = committed();
  box.write("nb.ipynb", BASE.slice(0, 200));
  const { status, stdout } = box.nbpair("diff", flag);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/Not compared.*nb\.ipynb/)]);
  expect(stdout).not.toContain("No notebook has changed");
});

test("unpaired text notebooks are shown, and ordinary scripts and pages are not", () => {
  const files = (word) => ({
    "myst.md": `---\nfile_format: mystnb\n---\n\n\`\`\`{code-cell}\n${word}\n\`\`\`\n`,
    "percent.py": `# %%\n${word}\n`,
    "README.md": `# Use\n\n\`\`\`python\n${word}\n\`\`\`\n`,
    "module.py": `${word}\n`,
  });
  const box = committed(files("ebb"));
  for (const [file, content] of Object.entries(files("flood"))) box.write(file, content);
  expect(box.nbpair("diff").said.match(/^\+.*/gm)).toEqual(["+++ b/myst.md", "+flood", "+++ b/percent.py", "+flood"]);
});

describe("what is ignored", () => {
  const version = (word) => ipynb([code(`${word}_source`, `${word}_output\n`, { tags: [`${word}_metadata`] })]);
  const shown = (text) => [...new Set(text.match(/(?<=new_)[a-z]+/g))].sort().join(" ");
  function changed(config = "") {
    const box = committed({ "nb.ipynb": version("old"), "nbpair.toml": config, ".gitattributes": "*.ipynb diff=nb\n" });
    box.git("config", "diff.nb.command", DIFF_DRIVER);
    box.write("nb.ipynb", version("new"));
    return box;
  }

  test.each([
    [[], "metadata output source"],
    [["--ignore-outputs"], "metadata source"],
    [["--ignore-metadata"], "output source"],
    [["--ignore-outputs", "--ignore-metadata"], "source"],
  ])("with %j, the text and the page show: %s", (flags, parts) => {
    const box = changed();
    expect(shown(box.nbpair("diff", ...flags).stdout)).toBe(parts);
    expect(shown(box.nbpair("diff", "--html", ...flags).stdout.replace(/<[^>]*>/g, ""))).toBe(parts);
  });

  test("the config's keys hold for git's driver too, and --no-ignore lifts them", () => {
    const box = changed("[diff]\nignore_outputs = true\nignore_metadata = true\n");
    expect([shown(box.nbpair("diff").stdout), shown(box.git("diff"))]).toEqual(["source", "source"]);
    expect(shown(box.nbpair("diff", "--no-ignore").stdout)).toBe("metadata output source");
  });
});

test("each side of the page has the images of its own version", () => {
  const [first, staged, saved] = [1, 2, 3].map((side) => png(side, side));
  const box = committed({ "nb.ipynb": ipynb([markdown("Spring ![map](map.png)")]), "map.png": first });
  box.edit("nb.ipynb", "Spring", "Autumn");
  box.write("map.png", staged);
  box.git("add", ".");
  box.write("map.png", saved);
  const images = (...args) => box.nbpair("diff", "--html", ...args).stdout.match(/(?<=image\/png;base64,)[^"]*/g);
  expect(images()).toEqual([first, saved].map((image) => image.toString("base64")));
  expect(images("--staged")).toEqual([first, staged].map((image) => image.toString("base64")));
});

test("a version that Git LFS keeps is read through git's filter", () => {
  const box = new Sandbox();
  const pointer = "version https://git-lfs.github.com/spec/v1\n";
  const clean = `process.stdout.write(${JSON.stringify(pointer)} + fs.readFileSync(0, "base64"))`;
  const smudge = `process.stdout.write(Buffer.from(fs.readFileSync(0, "utf8").slice(${pointer.length}), "base64"))`;
  box.git("config", "filter.lfs.clean", box.script("clean", clean));
  box.git("config", "filter.lfs.smudge", box.script("smudge", smudge));
  box.write(".gitattributes", "*.ipynb filter=lfs\n");
  box.write("nb.ipynb", BASE);
  box.commitAll();
  box.write("nb.ipynb", LEAST);
  expect(box.nbpair("diff").said).toBe(edit());
});

test("a broken notebook does not stop the others", () => {
  const box = committed({ "a.ipynb": "{", "nb.ipynb": BASE });
  box.write("a.ipynb", BASE);
  box.write("nb.ipynb", LEAST);
  expect(box.nbpair("diff")).toMatchObject({
    status: 2,
    stdout: edit(),
    stderr: expect.stringMatching(/^a.ipynb.* in HEAD: /),
  });
});

test("two files outside git", () => {
  const box = new Sandbox({ git: false });
  box.write("old.ipynb", BASE);
  box.write("new.ipynb", LEAST);
  expect(box.nbpair("diff", "--no-index", "old.ipynb", "new.ipynb").said).toBe(edit("new.ipynb", "old.ipynb"));
  expect(box.nbpair("diff")).toMatchObject({ status: 2, said: expect.stringContaining("no git repository") });
});

test("a page", () => {
  const box = committed();
  box.write("nb.ipynb", LEAST);
  expect(box.nbpair("diff", "--html", "-o", "out/changes.html").status).toBe(0);
  expect(box.read("out/changes.html")).toMatch(/<title>Changes to nb.ipynb<[^]*1 cell changed/);
  expect(box.nbpair("diff", "--html").stdout).toBe(box.read("out/changes.html"));
});

test.each([
  [["mian"], '"mian" is neither a revision nor a file'],
  [["main"], '"main" is both a revision and a file'],
  [["./main"], "is no notebook"],
  [[".."], "is outside this repository"],
  [["--staged", "HEAD", "HEAD"], "too many revisions"],
  [["-o", "page.html"], "--output goes with --html"],
  [["--html", "-o", "nb.ipynb"], "are not written there"],
  [["--html", "--markdown"], "exclude each other"],
])("%j is refused", (args, cause) => {
  const box = committed({ "nb.ipynb": BASE, main: "" });
  expect(box.nbpair("diff", ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  expect(box.read("nb.ipynb")).toBe(BASE);
});

describe("as git's driver", () => {
  function driven(files) {
    const box = committed({ ".gitattributes": "*.ipynb diff=nbpair\n", ...files });
    box.git("config", "diff.nbpair.command", DIFF_DRIVER);
    return box;
  }

  test("an edit, a new run, and a broken notebook, which is shown as text", () => {
    const box = driven({ "-a.ipynb": "{\n", "nb.ipynb": BASE, "ran.ipynb": BASE });
    box.write("-a.ipynb", "[\n");
    box.write("nb.ipynb", LEAST);
    box.edit("ran.ipynb", '"execution_count": 1', '"execution_count": 2');
    const { status, stdout, stderr } = box.spawn(["git", "diff"]);
    expect(status).toBe(0);
    expect(stdout).toContain(
      `@@ -1 +1 @@\n-{\n+[\n${edit()}--- a/ran.ipynb\n+++ b/ran.ipynb\n@@ only execution counts`,
    );
    expect(stderr).toContain("is compared as plain text");
  });

  test("a rename and a new file", () => {
    const box = driven({ "old.ipynb": BASE });
    box.git("rm", "old.ipynb");
    box.write("nb.ipynb", LEAST);
    box.write("other.ipynb", ipynb([markdown("New")]));
    box.git("add", ".");
    expect(box.git("diff", "--cached")).toContain(`${edit("nb.ipynb", "old.ipynb")}--- /dev/null\n+++ b/other.ipynb\n`);
  });

  test("what is staged is shown without the outputs that a filter keeps out of the index", () => {
    const box = new Sandbox();
    box.git("config", "diff.nbpair.command", DIFF_DRIVER);
    box.must(...NBPAIR, "init", "--git-drivers", "--strip-filter");
    box.write("nb.ipynb", BASE);
    box.commitAll();
    box.write("nb.ipynb", LEAST);
    // Git takes the file for its blob only if it is older than the index.
    box.age("nb.ipynb", 100);
    box.git("add", "nb.ipynb");
    expect(box.git("diff", "--cached")).toBe(edit());
    expect(box.git("diff", "--cached", "-R")).not.toContain("stdout");
  });

  test("in git's pager it is coloured", () => {
    const box = driven({ "nb.ipynb": BASE });
    box.write("nb.ipynb", LEAST);
    const env = { NO_COLOR: "", TERM: "xterm", GIT_PAGER_IN_USE: "true" };
    expect(box.spawn(["git", "diff"], { env }).stdout).toContain("\x1b[32m+peak = min(heights)\x1b[0m");
  });
});
