// Files as people really have them: read like the clean file and written back as they were, or refused in a sentence.
import fs from "node:fs";
import iconv from "iconv-lite";
import { code, ipynb, markdown, withEdit } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const SOURCES = ["# Marées", 'season = "été"\nlevel = 1', "peak = 1"];
const NOTEBOOK = ipynb([markdown(SOURCES[0]), code(SOURCES[1], "é\n"), code(SOURCES[2], "7\n")]);
const SCRIPT = '# %% [markdown]\n# # Marées\n\n# %%\nseason = "été"\nlevel = 1\n\n# %%\npeak = 1\n';
const MARKDOWN = '# Marées\n\n```python\nseason = "été"\nlevel = 1\n```\n\n```python\npeak = 1\n```\n';

const crlf = (text) => text.replaceAll("\n", "\r\n");
const marked = (encoding) => (text) => iconv.encode(text, encoding, { addBOM: true });
const SAVED_AS = Object.entries({
  "a byte-order mark": marked("utf8"),
  "UTF-16 and CRLF, as PowerShell writes": (text) => marked("utf16le")(crlf(text)),
  "big-endian UTF-16": marked("utf16be"),
  "UTF-32": marked("utf32le"),
  CRLF: crlf,
  CR: (text) => text.replaceAll("\n", "\r"),
  "mixed line ends": (text) =>
    text.replace(/.*\n/g, (line) => (line.replace("null", "1").length % 2 ? crlf(line) : line)),
  "no last line end": (text) => text.trimEnd(),
});

const succeeds = (box, ...args) => box.must(...NBPAIR, ...args);
const hex = (content) => Buffer.from(content).toString("hex");
const edited = (text, ...names) => names.reduce((all, name) => all.replace(`${name} = 1`, `${name} = 2`), text);
const synced = (notebook, name) => withEdit(notebook, `${name} = 1`, `${name} = 2`);

describe.each([
  ["script", "py", "py:percent", SCRIPT, [...SAVED_AS, ["a declared code page", inCodePage]]],
  ["Markdown twin", "md", "md", MARKDOWN, SAVED_AS],
])("a %s and its notebook", (_, extension, format, text, ways) => {
  test("merge edits of both, and keep every other byte, however they were saved", () => {
    const box = new Sandbox();
    const eachPair = (visit) =>
      ways.forEach(([way, save]) => visit(way, save, save === inCodePage ? String : save, `${way}.${extension}`));
    box.write("jupytext.toml", `formats = "ipynb,${format}"\n`);
    eachPair((way, saveText, saveNotebook, twin) => {
      box.write(twin, saveText(text));
      box.write(`${way}.ipynb`, saveNotebook(NOTEBOOK));
    });
    expect(box.nbpair("sync")).toMatchObject({ status: 0, said: "" });
    box.commitAll();
    eachPair((way, saveText, saveNotebook, twin) => {
      box.write(twin, saveText(edited(text, "level")));
      box.write(`${way}.ipynb`, saveNotebook(edited(NOTEBOOK, "peak")));
    });
    succeeds(box, "sync");
    eachPair((way, saveText, saveNotebook, twin) => {
      expect([way, hex(box.bytes(twin))]).toEqual([way, hex(saveText(edited(text, "level", "peak")))]);
      const notebook = saveNotebook(synced(edited(NOTEBOOK, "peak"), "level"));
      expect([way, hex(box.bytes(`${way}.ipynb`))]).toEqual([way, hex(notebook)]);
    });
    expect(box.nbpair("check")).toMatchObject({ status: 0, said: "" });
  });

  test("convert like the clean file", () => {
    const box = new Sandbox({ git: false });
    for (const [way, save] of ways) box.write(`${way}.${extension}`, save(text));
    succeeds(box, "convert", "--to", "ipynb", ...ways.map(([way]) => `${way}.${extension}`));
    for (const [way] of ways) expect([way, box.sources(`${way}.ipynb`)]).toEqual([way, SOURCES]);
  });
});

function inCodePage(text) {
  return iconv.encode(`# -*- coding: cp1252 -*-\n${text}`, "cp1252");
}

test("a notebook and a script on standard input may be in UTF-16", () => {
  const box = new Sandbox({ git: false });
  const piped = (to, text) => box.spawn([...NBPAIR, "convert", "--to", to, "-"], { input: marked("utf16le")(text) });
  expect(piped("py:percent", NOTEBOOK).stdout).toContain(SCRIPT);
  expect(JSON.parse(piped("ipynb", SCRIPT).stdout).cells.map(({ source }) => source.join(""))).toEqual(SOURCES);
});

test.each([
  ["jupytext.toml", `# Marées\n${PAIRING}`],
  ["nbpair.toml", `# Marées\n${PAIRING}`],
  ["pyproject.toml", `# Marées\n[tool.jupytext]\n${PAIRING}`],
  ["jupytext.yml", "# Marées\nformats: ipynb,py:percent\n"],
  ["jupytext.json", '{\n"formats": "ipynb,py:percent"\n}\n'],
])("%s pairs a notebook however it was saved", (name, text) => {
  const box = new Sandbox();
  for (const [way, save] of SAVED_AS) {
    box.write(`${way}/${name}`, save(text));
    box.write(`${way}/nb.ipynb`, NOTEBOOK);
  }
  succeeds(box, "sync");
  expect(SAVED_AS.filter(([way]) => !box.read(`${way}/nb.py`).endsWith(SCRIPT))).toEqual([]);
});

describe.each([
  ["an extension in capitals", "nb.IPYNB", "nb.PY", "py:percent", SCRIPT],
  [".rmd", "nb.ipynb", "nb.rmd", "Rmd", MARKDOWN.replaceAll("```python", "```{python}")],
  ["composed accents and decomposed ones", "\u00e9t\u00e9.ipynb", "e\u0301te\u0301.py", "py:percent", SCRIPT],
  ["decomposed accents and composed ones", "e\u0301te\u0301.ipynb", "\u00e9t\u00e9.py", "py:percent", SCRIPT],
])("names with %s", (_, notebook, twin, format, text) => {
  test.each([[["sync"]], [["sync", twin]], [["hook"]]])("are one pair for %j", (args) => {
    const box = new Sandbox();
    box.write("jupytext.toml", `formats = "ipynb,${format}"\n`);
    box.write(notebook, NOTEBOOK);
    box.write(twin, text);
    box.commitAll();
    box.write(twin, edited(text, "peak"));
    box.git("add", "--all");
    expect(box.nbpair(...args).status).toBe(args[0] === "hook" ? 1 : 0);
    expect(box.read(notebook)).toBe(synced(NOTEBOOK, "peak"));
    expect(fs.readdirSync(box.root)).toHaveLength(4);
  });
});

test("odd notebooks take an edit and keep their oddity", () => {
  const odd = Object.entries({
    "missing-ids": NOTEBOOK.replace(/ +"id".*\n/g, ""),
    "equal-ids": NOTEBOOK.replace(/"c\d"/g, '"same"'),
    "lone-surrogate": NOTEBOOK.replace('"7\\n"', '"\\ud83d\\n"'),
    "not-a-number": NOTEBOOK.replace('"metadata": {}', '"metadata": {"a": NaN, "b": 1.0, "c": 12345678901234567890}'),
    "one-line": JSON.stringify(JSON.parse(NOTEBOOK)),
    "escaped-accents": NOTEBOOK.replaceAll("é", "\\u00e9"),
    "null-metadata": NOTEBOOK.replace('"metadata": {}', '"metadata": null'),
    "prototype-key": NOTEBOOK.replace('"metadata": {}', '"metadata": {"__proto__": {"tags": 1}}'),
    "control-characters": NOTEBOOK.replace("level", "\\u001b[1m\\f\\u2028\\u0085\\rlevel"),
    "two-line-shebang": NOTEBOOK.replace('"kernelspec"', '"jupytext": {"executable": "sh\\nrun()"}, "kernelspec"'),
    "long-line": NOTEBOOK.replace("level", `${"a = [1, 'b'] ".repeat(100_000)}level`),
  });
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  for (const [name, text] of odd) box.write(`${name}.ipynb`, text);
  succeeds(box, "sync");
  for (const [name] of odd) box.edit(`${name}.py`, "peak = 1", "peak = 2");
  succeeds(box, "sync");
  expect(odd.filter(([name, text]) => box.read(`${name}.ipynb`) !== synced(text, "peak")).map(([n]) => n)).toEqual([]);
});

test.each([
  ["nb.py", Buffer.from(SCRIPT, "latin1"), /nb.py:2 .*not valid UTF-8 \(byte 0xE9\)/],
  ["nb.py", Buffer.from(`# coding: klingon\n${SCRIPT}`, "latin1"), /nb.py:3 .*not valid UTF-8/],
  ["nb.py", Buffer.from(SCRIPT, "utf16le"), /nb.py:\d+ [^]*Save it as UTF-8/],
  ["nb.ipynb", Buffer.from(NOTEBOOK.replaceAll("é", "e"), "utf16le"), /nb.ipynb:1 [^]*UTF-8/],
  ["nb.py", `${SCRIPT}\0\0`, /nb.py:10 .*is a NUL/],
  ["nb.py", marked("utf16le")(SCRIPT).subarray(0, -1), /nb.py:9 .*not valid UTF-16LE/],
  ["nb.ipynb", Buffer.from(NOTEBOOK, "latin1"), /nb.ipynb:8 .*not valid UTF-8/],
  ["nb.ipynb", "\n<!DOCTYPE html>\n<html>", /web page[^]*raw file/],
  ["nb.ipynb", NOTEBOOK.replace('"markdown"', '"Markdown"'), /cell 1 is "Markdown", not code/],
  ["nb.ipynb", NOTEBOOK.replace('Marées"', 'Marées",'), /nb.ipynb:8 .*no comma may stand before "]"/],
  ["nb.ipynb", NOTEBOOK.replace("Marées", "\\ud83d"), /U\+D83D is half of a character/],
  ["jupytext.toml", PAIRING.replace("= ", "=\u00a0"), /jupytext.toml:1 [^]*Column 10 holds U\+00A0/],
  ["jupytext.toml", "formats = “ipynb,md”", /Column 11 holds U\+201C/],
  ["jupytext.json", "{\n// ours\n}", /jupytext.json:2 .*found a comment\n +Correct that line/],
  ["jupytext.json", "", /jupytext.json +is empty/],
])("an unreadable %s is named with the cause, and no file changes (%#)", (file, content, message) => {
  const box = new Sandbox().commitPair(NOTEBOOK);
  if (file === "jupytext.json") fs.rmSync(box.path("jupytext.toml"));
  box.write(file, content);
  const before = box.snapshot("nb.py", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject({ status: 2, said: expect.stringMatching(message) });
  expect(box.snapshot("nb.py", "nb.ipynb")).toEqual(before);
});

describe("a file beyond a limit is refused under a memory cap", () => {
  const withMetadata = (value) => NOTEBOOK.replace('"metadata": {}', () => `"metadata": {"a": ${value}}`);
  const withHeader = (yaml) => `---\njupyter:\n${yaml.replace(/^/gm, "  ")}\n---\n`;
  const aliases = Array.from({ length: 30 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}, *a${i}]`).join("\n");
  const convert = (box, file) =>
    box.spawn([NBPAIR[0], "--max-old-space-size=256", NBPAIR[1], "convert", "--to", "qmd", file]);

  test.each([
    ["nested.ipynb", () => withMetadata("[".repeat(1e6)), "nested more than 500 levels"],
    ["values.ipynb", () => withMetadata(`[${"{},".repeat(6e6)}1]`), "more than 5,000,000 values"],
    ["cells.ipynb", () => `{"cells": [${'{"cell_type": "raw"},'.repeat(1e6)}`, "more than 200,000 cells"],
    ["lines.ipynb", () => ipynb([{ ...code(""), source: "\n".repeat(6e6) }]), "more than 5,000,000 lines"],
    ["lines.py", () => "\r".repeat(4e7), "more than 5,000,000 lines"],
    ["cells.py", () => "# %%\n".repeat(1e6), "more than 200,000 cells"],
    ["nested.md", () => withHeader(`a: ${"[".repeat(1000)}${"]".repeat(1000)}`), "nested"],
    ["aliases.md", () => withHeader(`a0: &a0 x\n${aliases}`), "aliases expand too far"],
    ["header.md", () => withHeader(`a: [${"1,".repeat(3e6)}]`), "longer than 4 MB"],
    ["tokens.md", () => withHeader(`a: ${"]".repeat(1e6)}`), "more than 250,000 tokens"],
    ["jupytext.yaml", () => "]".repeat(1e6), "larger than 128 kB"],
    ["jupytext.yml", () => `a0: &a0 x\n${aliases}`, "alias"],
    ["jupytext.toml", () => `a = ${"[".repeat(1e6)}`, "nested"],
  ])("%s", (file, content, message) => {
    const box = new Sandbox({ git: false });
    box.write("nb.ipynb", NOTEBOOK);
    box.write(file, content());
    const { status, said } = convert(box, file.startsWith("jupytext") ? "nb.ipynb" : file);
    expect({ status, said }).toEqual({ status: 2, said: expect.stringMatching(`^${file}.*${message}`) });
  });

  test("a notebook of 501 MB", () => {
    const box = new Sandbox({ git: false });
    box.write("nb.ipynb", "");
    fs.truncateSync(box.path("nb.ipynb"), 501 * 2 ** 20);
    expect(convert(box, "nb.ipynb")).toMatchObject({ status: 2, said: expect.stringContaining("than the 500 MB") });
  });

  test("but outputs that are only carried count towards no limit", () => {
    const box = new Sandbox({ git: false });
    box.write("nb.ipynb", NOTEBOOK.replace('"7\\n"', `${'"",'.repeat(6e6)}""`));
    expect(convert(box, "nb.ipynb").status).toBe(0);
    expect(box.read("nb.qmd")).toContain("peak = 1");
  });
});

test("fmt names a Markdown cell that is one long line of open brackets, and formats the rest", () => {
  const box = new Sandbox({ git: false });
  box.write("nb.ipynb", ipynb([markdown("[{".repeat(100_000)), markdown("#   Tides")]));
  expect(box.nbpair("fmt", "nb.ipynb").said).toMatch(/cell 1 .*more than 500 brackets/);
  expect(box.sources("nb.ipynb")).toEqual(["[{".repeat(100_000), "# Tides"]);
});

test("control characters in cells, metadata, settings and names are shown as escapes", () => {
  const controls = "\x1b]0;title\x07\x9b2J\b\u202e";
  const inJson = JSON.stringify(controls).slice(1, -1);
  const name = process.platform === "win32" ? "nb" : `nb${controls}`;
  const box = new Sandbox().commitPair(NOTEBOOK, name);
  const showsEscapes = (...args) => {
    const { said } = box.nbpair(...args);
    expect([args, said]).toEqual([args, expect.stringMatching(/\\(x1b|u001b|033)/)]);
    expect([args, said.match(/(?![\n\t])\p{Cc}|\u202e/gu)]).toEqual([args, null]);
  };
  box.edit(`${name}.ipynb`, "peak = 1", `peak = '${inJson}'`);
  box.edit(`${name}.ipynb`, '"7\\n"', `"${inJson}"`);
  box.edit(`${name}.ipynb`, '"metadata": {}', `"metadata": {"${inJson}": "${inJson}"}`);
  showsEscapes("check");
  showsEscapes("check", "--json");
  showsEscapes("diff");
  box.git("add", "--all");
  box.edit(`${name}.py`, "peak = 1", "peak = 3");
  showsEscapes("sync");
  box.git("restore", ".");
  showsEscapes("hook", "--show-changes");
  box.write("other.ipynb", ipynb([code("")], { metadata: { jupytext: { formats: `ipynb,py:${controls}` } } }));
  showsEscapes("status");
  box.write("jupytext.toml", `"${inJson}" = 1`);
  showsEscapes("sync");
});
