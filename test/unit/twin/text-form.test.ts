import { findFormat } from "../../../src/formats/registry.ts";
import { writeIpynb } from "../../../src/notebook/write-ipynb.ts";
import { agrees, applyText, notebookFromText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { code, ipynb, KERNEL, markdown, parsed, raw, tides } from "../../support/notebooks.ts";

const dialectOf = (extension, name, options?) => ({
  format: findFormat(extension, name),
  context: { extension, options },
});
const PERCENT = dialectOf(".py", "percent");
const textOf = (file, dialect = PERCENT) => dialect.format.write(parsed(file), dialect.context).text;
const applied = (file, text, dialect = PERCENT) => {
  const notebook = applyText(parsed(file), parseText(text, dialect));
  expect(agrees(notebook, parseText(text, dialect))).toBe(true);
  return new TextDecoder().decode(writeIpynb(notebook));
};
/** The text after `edit` was made in the notebook that was created from it. */
const updated = (text, edit, dialect = PERCENT) => {
  const before = parseText(text, dialect);
  return updateText(before, edit(notebookFromText(before)));
};
const replacing = (old, fresh) => (notebook) => ({
  ...notebook,
  cells: notebook.cells.map((cell) => ({ ...cell, source: cell.source.replace(old, fresh) })),
});
const withCells = (change) => (notebook) => ({ ...notebook, cells: change(notebook.cells) });
const cell = (source, metadata = {}) => ({ type: "code", source, metadata });

describe("an edit of the text", () => {
  test.each([
    ["outer blank lines", "\n\nx = alpha\n\n\n"],
    ["a cell marker", "a = 1\n# %%\nb = alpha"],
    ["a Markdown marker", "a = alpha\n\n\n\n# %% [markdown]\n#text"],
    ["CRLF", "a = 1\r\nb = alpha\r\nc = 3\r\n"],
    ["mixed line ends", "a = 1\r\ny\fz\nb = alpha\nc = 3\n"],
    ["a commented-out magic", "# !rm alpha\n%time g()"],
    ["a string that never ends", 'x = alpha\n"""'],
    ["another language", "%%bash\necho alpha\n"],
  ])("changes one word in a cell with %s", (_, source) => {
    const file = ipynb([code(source, "out\n", { scrolled: true }), ...tides()]);
    const notebook = parsed(file);
    expect(applyText(notebook, parseText(textOf(file), PERCENT))).toBe(notebook);
    for (const word of ["alpha", "max"]) {
      expect(applied(file, textOf(file).replace(word, "omega"))).toBe(file.replace(word, "omega"));
    }
  });

  test("adds a line with the cell's own line ends, above its last blank line", () => {
    const file = (source) => ipynb([code(source), code("end")]);
    const old = file("a\r\nb\r\n");
    expect(applied(old, textOf(old).replace("\nb\n", "\nb\nc\n"))).toBe(file("a\r\nb\r\nc\r\n"));
  });

  test("changes the metadata that it shows and keeps the rest", () => {
    const file = (tag, name) =>
      ipynb([code("x", "1", { collapsed: true, tags: [tag] })], {
        metadata: { kernelspec: { ...KERNEL, name }, language_info: { name: "python" } },
      });
    expect(applied(file("a", "one"), textOf(file("b", "two")))).toBe(file("b", "two"));
  });

  test("brings in an option that the filter would hide", () => {
    const dialect = dialectOf(".py", "percent", { cell_metadata_filter: "-all" });
    const file = (metadata) => ipynb([code("x", "1", metadata), code("y", "2", { tags: ["hidden"] })]);
    expect(applied(file({}), '# %% tags=["a"]\nx\n\n# %%\ny\n', dialect)).toBe(file({ tags: ["a"] }));
  });

  test("that hides cell metadata through the header deletes none", () => {
    const file = (metadata) => ipynb([code("x", "1", { tags: ["a"] })], { metadata });
    const hiding = file({ jupytext: { cell_metadata_filter: "-all" } });
    expect(applied(file({}), textOf(hiding))).toBe(hiding);
  });

  test("moves outputs with their cell, and gives a new cell none", () => {
    const text =
      "# %%\nimport os\n\n# %%\npeak = max(heights)\nprint(peak, 1)\n\n# %%\nlevel = sum(heights)\nprint(level)\n";
    const { cells } = JSON.parse(applied(ipynb(tides()), text));
    expect(cells.map(({ outputs }) => outputs[0]?.text[0])).toEqual([undefined, "7\n", "13\n"]);
  });
});

describe("agreement", () => {
  const file = ipynb([code("x = 1")]);

  test.each([
    ["no header", "#%%\nx = 1"],
    ["a shebang and a coding line", `#!/bin/python\n# coding: utf-8\n${textOf(file)}`],
    ["another writer", textOf(file).replace("'1.3'\n", "'1.3'\n#       jupytext_version: 1.11.2\n")],
  ])("holds for a text with %s", (_, text) => {
    expect(agrees(parsed(file), parseText(text, PERCENT))).toBe(true);
  });

  test.each([
    ["a key that the usual filter hides", textOf(file).replace("# jupyter:\n", "# jupyter:\n#   title: Tides\n")],
    ["options as JSON", textOf(file).replace("# %%", '# %% {"tags": ["a"]}')],
  ])("holds for a text with %s and the notebook that is made from it", (_, text) => {
    const twin = parseText(text, PERCENT);
    expect(agrees(notebookFromText(twin), twin)).toBe(true);
  });

  test("holds for a header that repeats the config file's options", () => {
    const text = textOf(ipynb([code("x = 1")], { metadata: { jupytext: { cell_metadata_filter: "-all" } } }));
    expect(agrees(parsed(file), parseText(text, dialectOf(".py", "percent", { cell_metadata_filter: "-all" })))).toBe(
      true,
    );
  });

  test.each([
    ["source", "# %%\nx = 2\n"],
    ["type", "# %% [raw]\n# x = 1\n"],
    ["tag", '# %% tags=["a"]\nx = 1\n'],
    ["empty cell", "# %%\nx = 1\n\n# %%\n"],
    ["kernel", textOf(file).replace("python3", "other")],
  ])("fails for another %s", (_, text) => {
    expect(agrees(parsed(file), parseText(text, PERCENT))).toBe(false);
  });
});

describe("an edit of the notebook", () => {
  const TYPED =
    "#!/usr/bin/env python\nimport os\n#%%   Load\nrain = [3, 5]\n\n\n\n#%% [markdown]\n#Wet days\n# In[3]:\nmax(rain)";

  test.each([
    ["os", "sys"],
    ["3, 5", "3, 6"],
    ["Wet", "Dry"],
    ["max(rain)", "done"],
  ])("changes only %s in a script typed by hand", (old, fresh) => {
    expect(updated(TYPED, replacing(old, fresh))).toBe(TYPED.replace(old, fresh));
  });

  test("adds a tag to a marker typed by hand", () => {
    const tag = withCells(([first]) => [{ ...first, metadata: { ...first.metadata, tags: ["a"] } }]);
    const text = textOf(ipynb([code("x")])).replace("# %%", "#%% Load");
    expect(updated(text, tag)).toBe(text.replace("Load", 'Load tags=["a"]'));
  });

  test("gives a first cell the marker that it needs below a new one", () => {
    const add = withCells((cells) => [cell("new"), ...cells]);
    expect(updated("a\n#%%\nb\n", add)).toBe("# %%\nnew\n\n# %%\na\n#%%\nb\n");
  });

  test("moves a cell with its marker", () => {
    const swap = withCells(([a, b]) => [b, a]);
    expect(updated("#%% One\na\n\n# In[2]:\nb\n", swap)).toBe("# In[2]:\nb\n\n#%% One\na\n");
  });

  test("keeps Markdown in the triple quotes that only the text knows of", () => {
    const text = '# %% [markdown]\n"""\nOne\n"""\n';
    const notebook = parsed(ipynb([markdown("One\nTwo")]));
    expect(updateText(parseText(text, PERCENT), notebook)).toBe(text.replace("One", "One\nTwo"));
  });

  test("changes one line of a header, and keeps its version, comments and order", () => {
    const text = [
      ...["# ---", "# title: Tides", "# jupyter:", "#   kernelspec:", "#     name: python3  # ours"],
      ...["#     display_name: Python 3", "#     language: python", "#   jupytext:", "#     text_representation:"],
      ...["#       jupytext_version: 1.11.2", "# ---", "", "# %%", "x", ""],
    ].join("\n");
    const file = (title, display_name) =>
      parsed(
        ipynb([raw(`---\ntitle: ${title}\n---`), code("x")], { metadata: { kernelspec: { ...KERNEL, display_name } } }),
      );
    const before = parseText(text, PERCENT);
    expect(updateText(before, file("Tides", "Conda"))).toBe(text.replace("Python 3", "Conda"));
    expect(updateText(before, file("Waves", "Python 3"))).toBe(text.replace("Tides", "Waves"));
  });

  test("adds no header to a text that has none", () => {
    expect(updateText(parseText("# %%\na\n", PERCENT), parsed(ipynb([code("b")])))).toBe("# %%\nb\n");
  });
});
