// Settings that reach a text which exists already.
import { findFormat } from "../../../src/formats/registry.ts";
import { patched } from "../../../src/notebook/json.ts";
import {
  agrees,
  applyText,
  notebookFromText,
  parseText,
  restyleText,
  updateText,
} from "../../../src/twin/text-form.ts";
import { text } from "../../support/texts.ts";

const HEADER = text(
  "# ---",
  "# jupyter:",
  "#   kernelspec:",
  "#     display_name: Py",
  "#     language: python",
  "#     name: py",
  "# ---",
  "",
);
const BODY = text("# %% [markdown]", "# Tides", "", "#%%   Load", "# %time load()");
const read = (source, options = {}, extension = ".py") =>
  parseText(source, { format: findFormat(extension), context: { extension, options } });
const having = (notebook, jupytext) => ({ ...notebook, metadata: patched(notebook.metadata, { jupytext }) });

describe.each([
  ["a header", HEADER + BODY],
  ["no header", BODY],
])("in a script with %s", (_, script) => {
  const notebook = notebookFromText(read(script));
  const named = having(notebook, { executable: "/bin/python" });

  test("the notebook's shebang and coding line are added, changed and kept", () => {
    const both = having(notebook, { executable: "/bin/py3", encoding: "# coding: utf-8" });
    expect(updateText(read(script), named)).toBe(`#!/bin/python\n${script}`);
    expect(updateText(read(`#!/bin/python\n${script}`), both)).toBe(`#!/bin/py3\n# coding: utf-8\n${script}`);
    expect(agrees(both, read(`#!/bin/py3\n# coding: utf-8\n${script}`))).toBe(true);
  });

  test("a shebang that the notebook names follows the text", () => {
    expect(applyText(named, read(`#!/bin/py3\n${script}`)).metadata.jupytext.executable).toBe("/bin/py3");
    expect(applyText(named, read(script)).metadata.jupytext?.executable).toBeUndefined();
  });

  test("a coding line that is no comment is not written", () => {
    expect(updateText(read(script), having(notebook, { encoding: "utf-8" }))).toBe(script);
  });
});

test.each([
  [{ comment_magics: false }, BODY, BODY.replace("# %time", "%time")],
  [{ cell_markers: '"""' }, BODY, BODY.replace("# Tides", '"""\nTides\n"""')],
  [{ notebook_metadata_filter: "-all" }, HEADER + BODY, BODY],
  [{ executable: null }, `#!/bin/python\n${BODY}`, BODY],
])("%j respells what it bears on, once", (settings, before, after) => {
  const notebook = having(notebookFromText(read(before)), settings);
  expect(restyleText(read(before), notebook, settings)).toBe(after);
  expect(restyleText(read(after), notebook, settings)).toBe(after);
});

test("an option is stored in the header of a text that was read with it", () => {
  const settings = { split_at_heading: true };
  const twin = read(`${HEADER.replace(/^# /gm, "")}Low water\n\n# High water\n`, settings, ".md");
  const stored = restyleText(twin, having(twin.notebook, settings), settings);
  expect(read(stored, {}, ".md").notebook.cells.map(({ source }) => source)).toEqual(["Low water", "# High water"]);
});
