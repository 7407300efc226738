import { haveSameWords, withoutLayout } from "../../../src/merge/layout.ts";

test.each([
  ["x=f(a,'b')", 'x = f(a, "b")'],
  ["x=-1", "x = -1"],
  ["fit(a, b)", "fit(\n    a,\n    b,\n)"],
  ["fit(a)", "fit(\n    a,\n)"],
  ["sizes = [1]", "sizes = [\n    1,\n]"],
  ["total = a + b", "total = (\n    a\n    + b\n)"],
  ["if a != b: pass", "if a!=b: pass"],
  ["if a and \\\n   b:\n  go()", "if (\n    a\n    and b\n):\n    go()"],
  ["from os import path", "from os import (\n    path,\n)"],
  ["def f():\n\treturn 1\nf()", "def f():\n    return 1\n\n\nf()\n"],
  ["x = 1 #note", "x = 1  # note"],
  ["a = 1\r\nb = 2", "a = 1\nb = 2"],
])("%j and %j differ in layout alone", (a, b) => {
  expect(withoutLayout(a)).toBe(withoutLayout(b));
});

test.each([
  ["x = (1,)", "x = (1)"],
  ["table[1,]", "table[1]"],
  ["not x", "notx"],
  ["(a + b) * c", "a + b * c"],
  ["x == (a or b)", "x == a or b"],
  ["print('a b')", "print('ab')"],
  ['s = """a\n  b"""', 's = """a\nb"""'],
  ["for x in y:\n    a()\n    b()", "for x in y:\n    a()\nb()"],
  ["!ls -l", "!ls - l"],
  ["%%bash\necho 'a'", '%%bash\necho "a"'],
  ["plot()", "plot();"],
  ["f(a, (b", "f(a, (c"],
])("%j and %j are other code", (a, b) => {
  expect(withoutLayout(a)).not.toBe(withoutLayout(b));
});

test.each([
  ["import sys, os", "import os\nimport sys", true],
  ["x = 0XFF; y = 1.", "x = 0xFF\ny = 1.0", true],
  ["rate = 2", "rate = 3", false],
  ["a + b", "a - b", false],
])("a formatter may make %j into %j: %s", (a, b, expected) => {
  expect(haveSameWords(a, b)).toBe(expected);
});
