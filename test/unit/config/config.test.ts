import fs from "node:fs";
import path from "node:path";
import { jest } from "@jest/globals";
import { printFormatSpecs } from "../../../src/formats/spec.ts";
import { Problem } from "../../../src/notebook/problem.ts";
import { Configs } from "../../../src/config/config.ts";
import { isSelected, settingsFor } from "../../../src/config/settings.ts";
import { Sandbox } from "../../support/sandbox.ts";

let box;
beforeEach(() => (box = new Sandbox({ git: false })));

const configs = () => new Configs({ JUPYTEXT_CEILING_DIRECTORIES: box.home });
const config = (folder = ".") => configs().for(box.path(folder));
const pairings = async (folder) => (await config(folder)).pairings.map(printFormatSpecs);

async function refusal(file, content) {
  box.write(file, content);
  const problem = await config().catch((error) => error);
  expect(problem).toBeInstanceOf(Problem);
  expect(problem.place.file).toBe(box.path(file));
  return `${problem.place.line ?? "-"}: ${problem.message}. ${problem.advice}`;
}

const TOML = '# été\nformats = "ipynb,py:percent"\n';
const YAML = "# été\nformats: ipynb,py:percent\n";
const JSON_TEXT = '{\n"formats": "ipynb,py:percent"\n}\n';
const FILES = [
  ["jupytext.toml", TOML],
  ["jupytext", TOML],
  [".jupytext", TOML],
  [".jupytext.toml", TOML],
  ["jupytext.yml", YAML],
  [".jupytext.yaml", YAML],
  [".jupytext.json", JSON_TEXT],
  ["pyproject.toml", `[tool.jupytext]\n${TOML}`],
  ["pyproject.toml", `[tool.nbpair]\n${TOML}`],
  ["nbpair.toml", TOML],
];
const ENCODINGS = {
  "UTF-8": (text) => text,
  "UTF-8 with a byte-order mark": (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "UTF-16 LE": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16 BE": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
};

describe.each(Object.keys(ENCODINGS))("in %s", (encoding) => {
  test.each(FILES)("%s is read from a folder below it", async (file, text) => {
    box.write(file, ENCODINGS[encoding](text));
    expect(await pairings("a/b")).toEqual(["ipynb,py:percent"]);
  });
});

test("the nearest of Jupytext's files decides alone", async () => {
  box.write("jupytext.toml", TOML);
  box.write("a/jupytext.yml", "comment_magics: no\n");
  expect(await config("a")).toMatchObject({ pairings: [], formatOptions: { comment_magics: false } });
});

test("a pyproject.toml without the table, a broken one too, and a folder named jupytext are passed over", async () => {
  box.write("jupytext.toml", TOML);
  box.write("a/pyproject.toml", '[project]\ndependencies = ["jupytext"]\nbig = 9007199254740993\n');
  box.write("a/b/pyproject.toml", '[project\ndependencies = ["jupytext"]\n');
  box.write("a/b/jupytext/__init__.py", "");
  expect(await pairings("a/b")).toEqual(["ipynb,py:percent"]);
});

test("nbpair's file and Jupytext's are combined key by key, the nearer first", async () => {
  box.write("jupytext.toml", `${TOML}comment_magics = true\ncell_markers = "{{{,}}}"\n`);
  box.write("nbpair.toml", 'comment_magics = false\nstrategy = "text"\n');
  box.write("a/jupytext.toml", "comment_magics = true\n");
  expect(await pairings()).toEqual(["ipynb,py:percent"]);
  expect((await config()).formatOptions).toEqual({ comment_magics: false, cell_markers: "{{{,}}}" });
  expect((await config("a")).formatOptions).toEqual({ comment_magics: true });
  expect(settingsFor(await config("a"), box.path("a/nb.py")).strategy).toBe("text");
});

describe("a subproject's config", () => {
  const settings = async (file) => settingsFor(await config(path.dirname(file)), box.path(file));
  beforeEach(() => box.write(".git", ""));

  test("keeps what it leaves out, also within a table, and changes what it sets", async () => {
    box.write("nbpair.toml", `${TOML}strip = true\npipe = ["black"]\nguards = { forbid_errors = true }\n`);
    box.write("app/pyproject.toml", '[tool.nbpair]\npipe = ["isort"]\nguards = { require_order = true }\n');
    box.write("app/demo/nbpair.toml", 'strip = false\nformats = "ipynb,md"\n');
    const inApp = { strip: true, pipe: ["isort"], guards: { forbid_errors: true, require_order: true } };
    expect(await settings("app/a/nb.py")).toEqual(inApp);
    expect(await settings("app/demo/nb.py")).toEqual({ ...inApp, strip: false });
    expect([await pairings("app"), await pairings("app/demo")]).toEqual([["ipynb,py:percent"], ["ipynb,md"]]);
    expect((await config("app")).pairingFolder).toBe(box.root);
  });

  test("inherits globs, overrides and paths from the folder of the file that has them", async () => {
    box.write(
      "nbpair.toml",
      `exclude = ["app/old/"]
       render = { plugins = ["plugin.js"] }
       overrides = [{ files = ["app/wages.*"], strip = true }]`,
    );
    box.write("app/nbpair.toml", 'overrides = [{ files = ["/wages.*"], fmt = true }]\n');
    const render = { plugins: [box.path("plugin.js")] };
    expect(await settings("app/wages.py")).toEqual({ render, strip: true, fmt: true });
    const inApp = await config("app");
    expect(["app/old/nb.py", "app/nb.py"].map((file) => isSelected(inApp, box.path(file)))).toEqual([false, true]);
  });

  test("inherits nothing from outside its repository", async () => {
    box.write("../nbpair.toml", 'pipe = ["black"]\n');
    box.write("nbpair.toml", "strip = true\n");
    box.write("app/nbpair.toml", "fmt = true\n");
    expect(await settings("app/nb.py")).toEqual({ strip: true, fmt: true });
    box.write("app/.git", "");
    expect(await settings("app/nb.py")).toEqual({ fmt: true });
  });
});

test("the user's own config file is the last resort, unless a ceiling ends the search", async () => {
  box.write("../xdg/jupytext/jupytext.toml", TOML);
  const env = { XDG_CONFIG_HOME: path.join(box.home, "xdg") };
  expect((await new Configs(env).for(box.root)).pairings).toHaveLength(1);
  expect((await new Configs({ ...env, JUPYTEXT_CEILING_DIRECTORIES: box.root }).for(box.root)).pairings).toEqual([]);
});

test("each folder is listed once and each file read once", async () => {
  box.write("nbpair.toml", TOML);
  const [list, read] = [jest.spyOn(fs, "readdirSync"), jest.spyOn(fs, "readFileSync")];
  const all = configs();
  await Promise.all(["a/b", "a/c", "a", "a/b", "."].map((folder) => all.for(box.path(folder))));
  const inBox = (spy) => spy.mock.calls.map(([file]) => String(file)).filter((file) => file.startsWith(box.root));
  const [listed, opened] = [inBox(list), inBox(read)];
  jest.restoreAllMocks();
  expect(listed.sort()).toEqual([".", "a", "a/b", "a/c"].map(box.path));
  expect(opened).toEqual([box.path("nbpair.toml")]);
});

test.each([
  ["jupytext.toml", '# formts\nformts = "ipynb,py"\n', /^2: "formts" is not a setting. Did you mean "formats"/],
  ["jupytext.toml", '\nformats = "ipynb,py:precent"\n', /^2: .*"precent".*Did you mean "percent"/],
  ["jupytext.toml", 'formats = "ipynb,py\n', /^1: is not valid TOML/],
  ["jupytext.toml", 'strategy = "text"\n', /Move it to nbpair.toml/],
  ["jupytext.yml", "formats: [a\n", /is not valid YAML/],
  ["jupytext.yml", "- a\n", /does not hold a table/],
  ["jupytext.json", '{"comment_magics": "true"}', /must be true or false.*without quotes/],
  [".jupytext.py", 'c.formats = "ipynb,py"\n', /never runs.*jupytext.toml/],
  ["nbpair.toml", 'strategy = "timestmp"\n', /^1: .*Did you mean "timestamp"/],
  ["nbpair.toml", 'exclude = "old/"\n', /Write \["old\/"\]/],
  ["nbpair.toml", 'exclude = [""]\n', /glob that is empty/],
  ["nbpair.toml", "keep_count = true\n", /Move it into the table "strip_options"/],
  ["nbpair.toml", "command_timeout = -1\n", /at least 0/],
  ["nbpair.toml", 'formats = ["md", "py"]\n', /pairs nothing/],
  ["nbpair.toml", "[[overrides]]\nfmt = true\n", /^2: each item of "overrides" needs "files"/],
  ["pyproject.toml", "[tool.nbpair.guards]\nforbid_error = true\n", /^2: .*Did you mean "forbid_errors"/],
  ["pyproject.toml", "[tool.jupytext]\nformats = \n", /^2: is not valid TOML/],
])("%s holding %j is refused", async (file, content, expected) => {
  expect(await refusal(file, content)).toMatch(expected);
});

test.each([
  ['["ipynb", "py:percent"]', ["ipynb,py:percent"]],
  ['["md", "notebooks//ipynb", "scripts//py"]', ["md,notebooks//ipynb,scripts//py"]],
  ['"ipynb;md"', ["ipynb,md"]],
  ['["drafts//ipynb", "ipynb,py"]', ["drafts//ipynb", "ipynb,py"]],
  ['["md:myst", "py:percent"]', ["md:myst", "py:percent"]],
])("formats = %s gives the pairings %j", async (formats, expected) => {
  box.write("jupytext.toml", `formats = ${formats}\n`);
  expect(await pairings()).toEqual(expected);
});

test("a list of single formats with two notebooks in it is refused", async () => {
  const formats = 'formats = ["a///ipynb", "a///py", "b///ipynb", "b///md"]\n';
  expect(await refusal("jupytext.toml", formats)).toMatch(/^1: "formats" pairs nothing/);
});

test("YAML aliases that multiply, or hold themselves, are refused", async () => {
  const levels = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [${`*a${i},`.repeat(9)}]`);
  expect(await refusal("jupytext.yml", ["a0: &a0 [x]", ...levels].join("\n"))).toMatch(/alias/);
  expect(await refusal("jupytext.yml", "formats: &a [*a]\n")).toMatch(/formats|alias/);
});

test.each([
  ["jupytext.toml", "formats = "],
  ["jupytext.yml", "formats: "],
  ["jupytext.json", '{"formats": '],
])("bottomless nesting in %s is refused", async (file, start) => {
  expect(await refusal(file, start + "[".repeat(20_000))).toMatch(/not valid|nest/);
});

test("a later override outranks an earlier one, and tables are merged", async () => {
  box.write(
    "nbpair.toml",
    `pipe = ["black"]
     strip_options = { keep_count = true }
     [[overrides]]
     files = ["reports/"]
     pipe = []
     strategy = "text"
     strip_options = { max_size = "1k" }
     [[overrides]]
     files = ["final.*"]
     strategy = "ipynb"`,
  );
  const found = await config();
  expect(settingsFor(found, box.path("a.py"))).toEqual({
    pipe: ["black"],
    strip_options: { keep_count: true },
  });
  expect(settingsFor(found, box.path("reports/q1/final.py"))).toEqual({
    pipe: [],
    strategy: "ipynb",
    strip_options: { keep_count: true, max_size: "1k" },
  });
});

test.each([
  ['exclude = ["old"]', { "a/old/x.py": false, "old/x.py": false, "older/x.py": true }],
  ['exclude = ["/old/"]', { "a/old/x.py": true, "old/.b/x.py": false }],
  ['exclude = ["*.py", "!keep.py"]', { "a/x.py": false, "a/keep.py": true, "x.md": true }],
  ['include = ["docs/**/*.{md,ipynb}"]\nexclude = ["_*"]', { "docs/a.md": true, "a.md": false, "docs/_a.md": false }],
  ['exclude = ["été/"]', { ["été/x.py".normalize("NFD")]: false }],
])("%j selects %j", async (text, expected) => {
  box.write("nbpair.toml", text);
  const found = await config();
  const selected = Object.keys(expected).map((file) => [file, isSelected(found, box.path(file))]);
  expect(Object.fromEntries(selected)).toEqual(expected);
});
