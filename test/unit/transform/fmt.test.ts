import fs from "node:fs";
import fc from "fast-check";
import { percent } from "../../../src/formats/script/percent.ts";
import { CONFIG_NAMES } from "../../../src/transform/fmt/prettier-settings.ts";
import { code, markdown, raw } from "../../support/notebooks.ts";
import { PROJECT, Sandbox } from "../../support/sandbox.ts";
import { MAGICS, transformed } from "../../support/transform.ts";

let box;
beforeEach(() => {
  box = new Sandbox({ git: false });
});

const fmt = (cells, fmt_options = {}, subject = {}) => transformed(box, cells, { fmt: true, fmt_options }, subject);
const once = async (cell, ...more) => (await fmt([cell], ...more)).sources[0];
const kernel = (language) => ({ metadata: { kernelspec: { display_name: language, language, name: language } } });

describe("Python", () => {
  test.each([
    ...MAGICS,
    ["x=1\r\ny=2", "x = 1\r\ny = 2"],
    ['"""  no docstring  """\nx=1', '"""  no docstring  """\nx = 1'],
    ["  x=1\n  if x: y=2", "x = 1\nif x:\n    y = 2"],
    [" !ls\nx=1", "!ls\nx = 1"],
    ["x=await f( )", "x = await f()"],
    ["x=f'{d[\"a\"]!r:>{w}}'\n!ls", "x = f\"{d['a']!r:>{w}}\"\n!ls"],
    ["# fmt: off\nx=1\n%pwd", "# fmt: off\nx=1\n%pwd"],
  ])("%j", async (source, expected) => {
    expect(await fmt([source])).toMatchObject({ sources: [expected], findings: [] });
    expect((await fmt([expected])).isUnchanged).toBe(true);
  });

  test("magics come back in order from any mixture, and a second run changes nothing", async () => {
    const magic = fc.constantFrom("%time  f( 1 )", "!echo  'a", "!a \\\n  b", "%env A=$&", "len??", '!x """ # c');
    const plain = fc.constantFrom("x=1", "import os", "def f( ): pass", "# %time", "", "s='%x'", "y=(1,\n2)");
    const piece = fc.oneof(
      plain.map((text) => ({ text })),
      fc.tuple(fc.constantFrom("", "if x :\n  ", "def g( ):\n  "), magic).map(([a, m]) => ({ text: a + m, magic: m })),
    );
    const holds = async (pieces) => {
      const { sources, findings } = await fmt([pieces.map(({ text }) => text).join("\n")]);
      expect(findings).toEqual([]);
      let rest = sources[0];
      for (const { magic } of pieces.filter((each) => each.magic)) {
        expect(rest).toContain(magic);
        rest = rest.slice(rest.indexOf(magic) + magic.length);
      }
      expect(sources[0]).not.toMatch(/nbpair|x=1|x :/);
      expect((await fmt(sources)).isUnchanged).toBe(true);
    };
    await fc.assert(fc.asyncProperty(fc.array(piece, { maxLength: 8 }), holds), { seed: 5, numRuns: 200 });
  });

  test("magics survive lines so short that their stand-ins are wrapped", async () => {
    const source = "if a:\n    if b:\n        !ls\n        files = !ls\n%pwd";
    for (let line_length = 5; line_length < 45; line_length++) {
      expect(await once(`x=1\n${source}`, { line_length })).toBe(`x = 1\n${source}`);
    }
  });

  test("a cell that does not parse is named with its line, and the others are formatted", async () => {
    const broken = "!a \\\n b\nprint 'x'";
    const { sources, findings, json } = await fmt([code("x=1", "7\n"), broken]);
    expect(sources).toEqual(["x = 1", broken]);
    expect(findings).toMatchObject([{ kind: "not-formatted", severity: "warning", cell: 2, line: 3 }]);
    expect((await fmt(["x = 1", broken])).findings).toEqual(findings);
    expect(json.cells[0]).toMatchObject({ id: "c0", execution_count: 1, outputs: [{ text: ["7\n"] }] });
  });

  test("a cell too deep for Ruff does not stop the next", async () => {
    const deep = `x=${"[".repeat(50_000)}${"]".repeat(50_000)}`;
    expect(await fmt([deep, "y=1"])).toMatchObject({ sources: [deep, "y = 1"], findings: [{ cell: 1 }] });
  });
});

describe("which cells", () => {
  test("tags, the list of languages and the cell's type keep a cell as it is", async () => {
    const tagged = (tag) => code("x=1", undefined, { tags: [tag] });
    const cells = [tagged("no-fmt"), tagged("mine"), raw("x=1"), markdown("* a"), tagged("other")];
    const { sources } = await fmt(cells, { skip_tags: ["mine"], languages: ["python"] });
    expect(sources).toEqual(["x=1", "x=1", "x=1", "* a", "x = 1"]);
  });

  test("the kernel, a cell magic or the cell's metadata names the language", async () => {
    expect(await once("x=1", {}, kernel("R"))).toBe("x=1");
    expect(await once("let x:number=1", {}, kernel("typescript"))).toBe("let x: number = 1;");
    expect(await once("%%javascript\nf( 'a' )")).toBe('%%javascript\nf("a");');
    expect(await once("%%html\n<p   id=a>b</p>")).toBe('%%html\n<p id="a">b</p>');
    const stated = (source, languageId) => once(code(source, undefined, { vscode: { languageId } }));
    expect(await stated('{"a":1}', "json")).toBe('{ "a": 1 }');
    expect(await stated("a{top:0}", "css")).toBe("a {\n  top: 0;\n}");
    expect(await stated("x=1", "sql")).toBe("x=1");
  });
});

describe("a notebook without metadata", () => {
  const bare = { metadata: { kernelspec: undefined } };

  test("is formatted if it is Python", async () => {
    expect(await fmt(["rain=[3,5]"], {}, bare)).toMatchObject({ sources: ["rain = [3, 5]"], findings: [] });
  });

  test("has only its prose formatted if it may not be", async () => {
    expect(await fmt(["n=1", "x<-1", markdown("* a")], {}, bare)).toMatchObject({
      sources: ["n=1", "x<-1", "- a"],
      findings: [{ kind: "unknown-language" }],
    });
  });
});

describe("Markdown", () => {
  test.each([
    "$a_1 * b_2 * c$ and \\\\(x_* + y_*\\\\)",
    "$$\n* a \\\\\n+ b_1 _c_\n$$",
    "\\begin{align}\n  a &= b * c \\\\\n  * d\n\\end{align}",
    "```{note}\n:class: tip\n* kept   as it is\n```",
    ":::{tip}\n:open:\n* kept\n:::",
    "(a_*label*)=\n\n## Heading",
    "% a comment with *stars*\n% and more",
    "See {ref}`a_b *c* <d>`.",
    "Roses  \nViolets\\\nSugar",
    '!!! warning "Units"\n    * Depths are in *metres*.\n\n    ```py\n    x  = 1\n    ```',
    "???+ note\n\tFolded\n\t!!! tip\n\t\tNested",
    '=== "Python"\n    x = 1\n\n=== "R"\n    x <- 1',
    "/// note | Title\n    type: tip\n* kept\n///",
    ".. note::\n   Read *this*.",
    "Tide\n:   The sea's rise\n    and fall.",
    "1. Step\n\n   !!! note\n       Inside",
    "> !!! note\n>     Quoted",
    "*[MSL]: Mean sea level",
    "```python\nx  =  1\n```",
  ])("%j stays while the prose around it is formatted", async (kept) => {
    expect(await once(markdown(`#  Title\n\n${kept}\n\n* item`))).toBe(`# Title\n\n${kept}\n\n- item`);
  });

  test("for a Python twin, lines lose the closing spaces that mean nothing", async () => {
    const twins = [{ format: percent, context: { extension: ".py" } }];
    const breaks = ["Roses  \nViolets", "```{note}\nRoses  \nViolets\n```"];
    const cells = ["```\nx  \n \n```", "<p>  \na \n</p>", ...breaks].map((source) => markdown(source));
    expect((await fmt(cells, {}, { twins })).sources).toEqual(["```\nx\n\n```", "<p>\na\n</p>", ...breaks]);
  });

  test("an alert keeps its own line where prose is wrapped", async () => {
    box.write(".prettierrc", "proseWrap: never");
    expect(await once(markdown("> [!NOTE]\n> Depths"))).toBe("> [!NOTE]\n> Depths");
  });

  test("a line of spaces does not keep a cell from being formatted", async () => {
    expect(await once(markdown("* a\n  \nText"))).toBe("- a\n\nText");
  });

  test("a table with maths lines up", async () => {
    expect(await once(markdown("a|b\n-|-\n$x_1 * y$|2"))).toBe(
      "| a         | b   |\n| --------- | --- |\n| $x_1 * y$ | 2   |",
    );
  });
});

describe("the project's settings", () => {
  const CALL = "f('aaaaaaaaaa', 'bbbbbbbbbb')";
  const WRAPPED = 'f(\n    "aaaaaaaaaa",\n    "bbbbbbbbbb",\n)';

  test.each([
    ["ruff.toml", "line-length = 20\n[lint]\nselect = ['NEW999']", WRAPPED],
    ["pyproject.toml", "[tool.ruff.format]\nquote-style = 'single'", CALL],
    ["pyproject.toml", "[tool.black]\nline-length = 20", WRAPPED],
    ["pyproject.toml", "[tool.black]\nline-length = 20\n[tool.ruff]\nline-length = 80", CALL.replaceAll("'", '"')],
  ])("%s with %j", async (file, text, expected) => {
    box.write(file, text);
    expect(await once(CALL, {}, { file: "deep/nb.ipynb" })).toBe(expected);
  });

  test("an extended file counts, and our own line length outranks it", async () => {
    box.write("base.toml", "line-length = 20");
    box.write("ruff.toml", "extend = 'base.toml'");
    expect(await once(CALL)).toBe(WRAPPED);
    expect(await once(CALL, { line_length: 80 })).not.toContain("\n");
  });

  const ERRORS = "try:\n    pass\nexcept (KeyError, ValueError):\n    pass";
  const NEWEST = '[project]\nrequires-python = ">=3.14"';

  test.each([
    ["target-version", { "ruff.toml": "target-version = 'py314'" }, false],
    [
      "a file's own version",
      { "ruff.toml": "target-version = 'py314'\n[per-file-target-version]\n'app/*' = 'py311'" },
      true,
    ],
    ["requires-python beside Ruff's config", { "ruff.toml": "", "pyproject.toml": NEWEST }, false],
    ["no requires-python below Ruff's config", { "ruff.toml": "", "app/pyproject.toml": NEWEST }, true],
  ])("the version of Python follows %s", async (_, files, isOld) => {
    for (const [file, text] of Object.entries(files)) box.write(file, text);
    expect(await once(ERRORS, {}, { file: "app/nb.ipynb" })).toBe(isOld ? ERRORS : ERRORS.replace(/[()]/g, ""));
  });

  test("a pair gets the oldest version of Python that one of its files has", async () => {
    box.write("ruff.toml", "target-version = 'py314'\n[per-file-target-version]\n'*.py' = 'py39'");
    expect(await once(ERRORS, {}, { paths: [box.path("nb.ipynb"), box.path("nb.py")] })).toBe(ERRORS);
  });

  test.each([
    ["exclude = ['app']", [], "x=1"],
    ["extend-exclude = ['*.ipynb']", [], "x=1"],
    ["format.exclude = ['app/*']", [], "x=1"],
    ["extend-exclude = ['lib']", [], "x = 1"],
    ["extend-exclude = ['*.ipynb']", ["app/nb.py"], "x = 1"],
    ["extend-exclude = ['*.ipynb']", ["app/nb.md"], "x=1"],
  ])("under %s and with the twins %j, code becomes %j, and prose is formatted", async (setting, twins, expected) => {
    box.write("ruff.toml", setting);
    const subject = { file: "app/nb.ipynb", paths: ["app/nb.ipynb", ...twins].map(box.path) };
    expect((await fmt(["x=1", markdown("* a")], {}, subject)).sources).toEqual([expected, "- a"]);
  });

  test("every config file that the installed Prettier knows is looked for", () => {
    const source = fs.readFileSync(`${PROJECT}/node_modules/prettier/index.mjs`, "utf8");
    const names = source.match(/(?<=")(?:\.prettierrc|prettier\.config)[\w.]*(?=")/g);
    expect(CONFIG_NAMES).toEqual(expect.arrayContaining(names));
  });

  test("Prettier's apply", async () => {
    box.write("own/.prettierrc", '{ "semi": false, "singleQuote": true }');
    expect(await once('%%js\nf( "a" );', {}, { file: "own/nb.ipynb" })).toBe("%%js\nf('a')");
  });

  test.each([
    ["ruff.toml", "indent-width = N", "if a: b"],
    ["pyproject.toml", "[tool.ruff]\nindent-width = N", "if a: b"],
    [".prettierrc", "tabWidth: N", "%%js\nif (a) { b }"],
    [".editorconfig", "[*.js]\nindent_size = N", "%%js\nif (a) { b }"],
    ["package.json", '{ "prettier": { "tabWidth": N } }', "%%js\nif (a) { b }"],
  ])("an edit of %s outdates what is cached", async (file, text, cell) => {
    for (const width of [3, 5, 3]) {
      box.write(file, text.replace("N", width));
      expect(await once(cell, {}, { file: "deep/nb.ipynb" })).toContain(`\n${" ".repeat(width)}b`);
    }
  });

  test.each([
    ["ruff.toml", "line-length = 'wide'"],
    ["ruff.toml", "extend = 'ruff.toml'"],
    ["ruff.toml", "line-length ="],
    [".prettierrc", '{ "tabWidth": "wide" }'],
  ])("%s with %j is blamed, not the cell", async (file, text) => {
    box.write(file, text);
    await expect(fmt(["x=1", markdown("a")])).rejects.toMatchObject({ place: { file: box.path(file) } });
  });
});
