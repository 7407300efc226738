import fc from "fast-check";
import { allListings, findListing, isNotebookExtension } from "../../../src/formats/catalogue.ts";
import { allFormats, findFormat, registerFormat } from "../../../src/formats/registry.ts";

const LINES = [
  ...["", "x = 1", "# Title", "---", "# ---", "# jupyter:", "#   kernelspec:", "kernelspec:", "file_format: mystnb"],
  ...["# %%", "#%% title", "# In[3]:", "# <codecell>", "```{code-cell}", "```{raw-cell}", "```", "::: {.cell .code}"],
  ...["# Databricks notebook source", "import marimo", "app = marimo.App()", "nbformat 4"],
];
const texts = fc.array(fc.constantFrom(...LINES), { maxLength: 6 }).map((lines) => lines.join("\n"));
const recognising = allFormats().filter((format) => format.recognises);

test("the formats that can recognise a text are those with a quick test", () => {
  const names = (list) => list.map(({ name }) => name);
  expect(names(allListings().filter(({ mayShow }) => mayShow))).toEqual(names(recognising));
});

test.each(recognising)("every text that $name recognises passes its quick test", (format) => {
  const extensions = format.extensions.slice(0, 4).concat(format.extensions.filter((each) => each === ".py"));
  const cases = fc.sample(fc.tuple(texts, fc.constantFrom(...extensions)), { seed: 1, numRuns: 4000 });
  const recognised = cases.filter(([text, extension]) => format.recognises(text, { extension }));
  expect(recognised).not.toEqual([]);
  expect(
    recognised.filter(([text, extension]) => !findListing(extension, format.name).mayShow(text, extension)),
  ).toEqual([]);
});

test("a format that is registered is listed, and any text may be one of it", () => {
  const format = { ...findFormat(".py"), name: "own", extensions: [".own"] };
  registerFormat(format);
  expect([isNotebookExtension(".own"), findListing(".own").mayShow("", ".own")]).toEqual([true, true]);
  expect(findFormat(".own")).toBe(format);
});
