import fs from "node:fs";
import { code, markdown, raw } from "../../support/notebooks.ts";
import { Sandbox } from "../../support/sandbox.ts";
import { transformed } from "../../support/transform.ts";

let box;
beforeEach(() => {
  box = new Sandbox({ git: false });
});

/** A command that prints the value of `expression`, in which `text` is its input. */
const tool = (expression, name = "tool") =>
  `'${box.script(name, `const text = fs.readFileSync(0, "utf8"); process.stdout.write(${expression});`)}'`;
const pipe = (cells, command, more = {}, subject = {}) =>
  transformed(box, cells, { pipe: [command], ...more }, subject);

describe("as a script", () => {
  test("only code changes, and its outputs stay", async () => {
    const cells = [markdown("old"), raw("old"), "%%bash\nold", code("%time old\nold\nv = !old\nold;", "7\n")];
    const { sources, json } = await pipe(cells, tool('text.replaceAll("old", "new").replaceAll(";", "")'));
    expect(sources).toEqual(["old", "old", "%%bash\nold", "%time old\nnew\nv = !old\nnew;"]);
    expect(json.cells[3].outputs).toHaveLength(1);
  });

  test("the script uses just the imports that magics use, and no cell gets those lines", async () => {
    const imports = "import a.b, c as d, pip\nfrom e import (\n  f,  # g\n  h as i,\n)\nimport gone\ndel gone";
    const cells = [imports, "%timeit a.b(c, e, g, gone, i)\n!pip install f {d}\nused = 0", markdown("End")];
    const expression = 'text.replace("used = 0", "used = " + text.match(/(?<=^__.*= )[a-z]$/gm))';
    const { sources } = await pipe(cells, tool(expression));
    expect(sources).toEqual([imports, cells[1].replace("= 0", "= a,d,i"), "End"]);
  });

  test("an R notebook is sent as R", async () => {
    const metadata = { kernelspec: { display_name: "R", language: "R", name: "ir" } };
    const { sources } = await pipe(["x = 1"], tool('text.replace("=", "<-")'), {}, { metadata });
    expect(sources).toEqual(["x <- 1"]);
  });

  test("a notebook that names only its kernel is sent in that kernel's language", async () => {
    const metadata = { kernelspec: { display_name: "JavaScript", name: "jslab" } };
    expect((await pipe(["x = 1"], tool('text.replace("1", text.slice(0, 2))'), {}, { metadata })).sources).toEqual([
      "x = //",
    ]);
  });

  test("code in an unknown language is sent nowhere, and the other steps go on", async () => {
    const metadata = { kernelspec: undefined };
    const { json, findings } = await pipe(
      [code("x<-1", "7")],
      tool('text.replace("x", "y")'),
      { strip: true },
      { metadata },
    );
    expect(json.cells).toMatchObject([{ source: ["x<-1"], outputs: [] }]);
    expect(findings).toMatchObject([{ kind: "unknown-language", severity: "warning" }]);
  });

  test.each(["auto:percent", "py:percent", "ipynb"])("a Python tool gets no R as %s", async (pipe_fmt) => {
    const metadata = { kernelspec: { display_name: "R", name: "ir" } };
    const black = tool('text.replace("<-", " < -")', "black");
    expect(await pipe(["x<-1"], black, { pipe_fmt }, { metadata })).toMatchObject({ isUnchanged: true, findings: [] });
  });

  test.each([
    ["nothing", '"\\n"', /is empty/],
    ["a report", '"All checks passed!"', /0 cell markers, not 3/],
    ["one marker more", 'text + "# %%\\n"', /4 cell markers, not 3/],
    ["code under prose", 'text.replace("[markdown]", "[markdown]\\nimport os")', /code in cell 2/],
    ["no magic", 'text.replace(/.*nbpair.*/, "")', /`%pwd`/],
    ["Latin-1", 'Buffer.from(text + "é", "latin1")', /not UTF-8/],
  ])("a result with %s is refused", async (_, expression, message) => {
    const { isUnchanged, findings } = await pipe(["x = 1\n%pwd", markdown("Notes"), "y = 2"], tool(expression));
    expect(isUnchanged).toBe(true);
    expect(findings).toMatchObject([{ kind: "pipe-refused", message: expect.stringMatching(message) }]);
  });
});

describe("as a document", () => {
  test("an .ipynb result keeps our ids and the pairing", async () => {
    const metadata = { jupytext: { formats: "ipynb,md" } };
    const command = tool('text.replace("old", "new").replace("c0", "random").replace("jupytext", "other")');
    const { json } = await pipe([markdown("old words of a cell")], command, { pipe_fmt: "ipynb" }, { metadata });
    expect(json).toMatchObject({ cells: [{ id: "c0", source: ["new words of a cell"] }], metadata });
  });

  test("what is no notebook is refused", async () => {
    const { findings } = await pipe(["x = 1"], tool('"done"'), { pipe_fmt: "ipynb" });
    expect(findings).toMatchObject([{ kind: "pipe-refused" }]);
  });
});

describe("commands", () => {
  test("when a later pipe fails, the earlier one's work is dropped too", async () => {
    const pipes = [tool('text.replace("x", "y")'), tool('(console.error("no good"), process.exit(3))', "second")];
    const { isUnchanged, findings } = await transformed(box, ["x = 1"], { pipe: pipes });
    expect(isUnchanged).toBe(true);
    expect(findings).toMatchObject([{ message: expect.stringMatching(/second.*status 3/), detail: "no good" }]);
  });

  test("two pipes that cancel out change nothing", async () => {
    const pipes = [tool('text.replace("x", "y")'), tool('text.replace("y", "x")', "back")];
    expect((await transformed(box, ["x = 1"], { pipe: pipes })).isUnchanged).toBe(true);
  });

  test("a check's findings name the cell, or the twin's line", async () => {
    const body = `const file = process.argv[2];
      const line = fs.readFileSync(file, "utf8").split("\\n").indexOf("bad") + 1;
      console.log(file + ":" + line + ":1: E1 no good"); process.exit(1);`;
    const settings = { check: [`'${box.script("lint", body)}' {}`] };
    const cells = [markdown("a\nb"), "%%time\nx = 1\n!a \\\n b\nbad"];
    const plain = await transformed(box, cells, settings);
    expect(plain.findings).toMatchObject([
      { file: box.path("nb.ipynb"), cell: 2, line: 5, message: "E1 no good (lint)" },
      { kind: "check-failed" },
    ]);
    const locate = (cell, line) => ({ file: "nb.py", line: 100 * cell + line });
    expect((await transformed(box, cells, settings, { locate })).findings[0]).toMatchObject({
      file: "nb.py",
      line: 104,
    });
    expect(fs.readdirSync(box.root)).toEqual([]);
  });

  test("one that hangs is stopped, and its temporary file removed", async () => {
    const command = `'${box.script("hang", "setInterval(() => {}, 1000);")}' {}`;
    expect((await pipe(["x = 1"], command, { command_timeout: 0.2 })).findings).toMatchObject([{ kind: "timed-out" }]);
    expect(fs.readdirSync(box.root)).toEqual([]);
  });

  test("no shell sees the arguments", async () => {
    const { sources } = await pipe(["x = 1"], `${tool('text.replace("1", () => process.argv[2])')} "$HOME; *"`);
    expect(sources).toEqual(["x = $HOME; *"]);
  });

  test.each([".venv/bin", "node_modules/.bin"])("a program is found in the project's %s", async (folder) => {
    tool('text.replace("x", "y")');
    box.git("init", "--quiet");
    box.write(".venv/pyvenv.cfg", "");
    fs.cpSync(box.path("../tool"), box.path(`${folder}/own-tool`));
    expect((await pipe(["x = 1"], "own-tool", {}, { file: "deep/nb.ipynb" })).sources).toEqual(["y = 1"]);
  });

  test.each([
    ["no-such-tool", /no-such-tool was not found/],
    ["black 'open", /quote that is not closed/],
    ["black - | isort -", /without a shell/],
    [" ", /is empty/],
  ])("%j is refused", async (command, message) => {
    await expect(pipe(["x = 1"], command)).rejects.toThrow(message);
  });
});
