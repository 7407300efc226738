import { findFormat, readText, writeText } from "../../../src/formats/index.ts";
import { applyText, notebookFromText, parseText, updateText } from "../../../src/twin/text-form.ts";
import { code, ipynb, markdown, parsed } from "../../support/notebooks.ts";
import { cellsIn, expectBothWays, text } from "../../support/texts.ts";

const CELL = "application/vnd.databricks.v1+cell";
const DIALECT = { format: findFormat(".py", "databricks"), context: { extension: ".py" } };
const NEXT = ["", "# COMMAND ----------", ""];
const TYPED = text(
  ...[
    "# Databricks notebook source",
    "# /// script",
    "# dependencies = []",
    "# ///",
    "# MAGIC %md # Tides",
    "# MAGIC ",
    "# MAGIC North pier",
  ],
  ...[...NEXT, "# DBTITLE 1,Load", "def load():", "    return 1", ""],
  ...[...NEXT, "# MAGIC ", "# MAGIC %md-sandbox", "# MAGIC <b>Spring</b>"],
  ...[...NEXT, "# MAGIC %run ./setup", ...NEXT, ""],
);

test.each([
  ["py", "#"],
  ["r", "#"],
  ["scala", "//"],
  ["sql", "--"],
])("a .%s file has its language's comments, and is known by its first line", (extension, sign) => {
  const lines = [
    ...["# Databricks notebook source", "# MAGIC %md", "# MAGIC Tides", "# MAGIC", "# MAGIC High"],
    ...[...NEXT, "# DBTITLE 1,Load, then show", "x", ...NEXT, "", ...NEXT, "# MAGIC %sh", "# MAGIC ls"],
  ].map((line) => line.replace("#", sign));
  const title = { [CELL]: { showTitle: true, title: "Load, then show" } };
  expectBothWays(
    `${extension}:databricks`,
    [markdown("Tides\n\nHigh"), code("x", undefined, title), code(""), code("%sh\nls")],
    lines,
  );
  expect(readText(text(...lines), extension).format).toBe(`${extension}:databricks`);
});

test("a script that only mentions Databricks is not one", () => {
  expect(readText(text("x = 1", "# Databricks notebook source"), "py").format).toBe("py:light");
  expect(findFormat(".sql").recognises("SELECT 1\n", { extension: ".sql" })).toBe(false);
});

test("every way to open Markdown is read, and so is a list of dependencies", () => {
  expect(cellsIn(TYPED, "py")).toEqual([
    ["code", "# /// script\n# dependencies = []\n# ///"],
    ["markdown", "# Tides\n\nNorth pier"],
    ["code", "def load():\n    return 1", { [CELL]: { showTitle: true, title: "Load" } }],
    ["markdown", "<b>Spring</b>"],
    ["code", "%run ./setup"],
    ["code", ""],
  ]);
  const tidied = TYPED.replaceAll("MAGIC \n", "MAGIC\n").replace("1\n\n\n", "1\n\n");
  expect(writeText(readText(TYPED, "py").notebook, "databricks").text).toBe(tidied);
});

test.each(["Tides", "North", "return", "Spring", "setup", "dependencies"])("editing %s changes one line", (word) => {
  const twin = parseText(TYPED, DIALECT);
  const notebook = notebookFromText(twin);
  const cells = notebook.cells.map((cell) => ({ ...cell, source: cell.source.replace(word, "edited") }));
  expect(updateText(twin, { ...notebook, cells })).toBe(TYPED.replace(word, "edited"));
  expect(applyText(notebook, parseText(TYPED.replace(word, "edited"), DIALECT)).cells).toEqual(cells);
});

test("a title reaches a notebook that Databricks saved, and leaves its other metadata alone", () => {
  const file = (showTitle, title) => ipynb([code("x", "1", { [CELL]: { nuid: "7", showTitle, title }, tags: ["a"] })]);
  const titled = text("# Databricks notebook source", "# DBTITLE 1,Load", "x");
  const { cells } = applyText(parsed(file(false, "")), parseText(titled, DIALECT));
  expect(cells[0].metadata).toEqual(parsed(file(true, "Load")).cells[0].metadata);
  expect(updateText(parseText(titled, DIALECT), parsed(file(false, "")))).toBe(
    text("# Databricks notebook source", "x"),
  );
});
