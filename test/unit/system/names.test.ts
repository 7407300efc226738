import { nameThatWindowsRefuses } from "../../../src/system/names.ts";

test.each([
  ["C:\\work\\con.py", "con.py"],
  ["C:\\work\\AUX\\nb.py", "AUX"],
  ["C:\\work\\com1.tar.md", "com1.tar.md"],
  ["C:\\work\\nul", "nul"],
  ["C:\\work\\notes.\\nb.py", "notes."],
  ["C:\\work\\a:b.py", "a:b.py"],
  ["C:\\work\\why?.py", "why?.py"],
  ["C:\\work\\contour.py", undefined],
  ["C:\\work\\com10.py", undefined],
  ["C:\\work\\.hidden\\my.con.py", undefined],
  ["\\\\server\\aux\\nb.py", undefined],
  ["\\\\?\\C:\\work\\nb.py", undefined],
])("of %s, Windows refuses %s", (file, name) => {
  expect(nameThatWindowsRefuses(file)).toBe(name);
});
