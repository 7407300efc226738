import { linesOf, windowsWord } from "../../../src/system/shell.ts";

test.each([
  ["data/nb.py", "data/nb.py"],
  ["naïve.py", "naïve.py"],
  ["wet days.py", '"wet days.py"'],
  ["it's (1) & co.py", `"it's (1) & co.py"`],
  ["ipynb,py:percent", '"ipynb,py:percent"'],
  ["@home.py", '"@home.py"'],
  ["50% of 60%.py", '"50% of 60%.py"'],
  ["in $ only.py", '"in $ only.py"'],
  ["cost $5.py", 'cost" $"5.py'],
  ["wow!.py", 'wow"!".py'],
  ["a%PATH%.py", 'a"%"PATH"%".py'],
  ["a`b.py", "'a`b.py'"],
  ['{"a": 1}', `'{"a": 1}'`],
  ["a$(b).py", "'a$(b).py'"],
  ["", '""'],
])("on Windows, %s is written %s", (text, word) => {
  expect(windowsWord(text)).toBe(word);
});

test("a command that is too long for one line is repeated", () => {
  expect(linesOf("git add", ["a.py", "b.py", "c.py"], 17)).toEqual(["git add a.py b.py", "git add c.py"]);
  expect(linesOf("git add", [], 17)).toEqual([]);
});
