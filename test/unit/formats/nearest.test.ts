import { nearest } from "../../../src/formats/nearest.ts";

const KNOWN = ["ipynb", "md", "Rmd", "lgt", "py", "percent"];

test.each([
  ["precent", "percent"],
  ["ipnb", "ipynb"],
  ["rdm", "Rmd"],
  ["dm", "md"],
  ["pyy", "py"],
  ["out", undefined],
  ["xy z", undefined],
  ["", undefined],
])("%j is taken for %j", (word, meant) => {
  expect(nearest(word, KNOWN)).toBe(meant);
});
