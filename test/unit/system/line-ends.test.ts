import fc from "fast-check";
import { normaliseLineEnds } from "../../../src/system/line-ends.ts";

const end = fc.constantFrom("\n", "\r\n", "\r");

test.each([
  ["CRLF stays CRLF", "a\r\nb\r\n", "a\nx\nb\n", "a\r\nx\r\nb\r\n"],
  ["CR stays CR", "a\rb\r", "a\nx\n", "a\rx\r"],
  ["a file without a line end gets LF", "a", "a\nb\n", "a\nb\n"],
  ["an edited line keeps its end", "a\nb\r\nc\nd\n", "a\nB\nc\nd\n", "a\nB\r\nc\nd\n"],
  ["a new line gets the commonest end", "a\nb\r\nc\r\n", "a\nx\nb\nc\n", "a\nx\r\nb\r\nc\r\n"],
  ["a line between two edits keeps its end", "a\nb\nc\r\nd\n", "b\nc\nD\n", "b\nc\r\nD\n"],
  ["a removal does not join CR and LF", "a\rb\n\nc\n", "a\n\nc\n", "a\r\n\nc\n"],
])("%s", (_, raw, edited, wanted) => {
  expect(normaliseLineEnds(raw).restore(edited)).toBe(wanted);
});

test("each untouched line keeps its own end, wherever lines are edited, added and removed", () => {
  const line = fc.tuple(end, fc.constantFrom("keep", "keep", "edit", "remove", "add"));
  fc.assert(
    fc.property(fc.array(line, { maxLength: 40 }), (lines) => {
      const raw = lines.map(([own], i) => `<${i}>${own}`);
      const edited = lines.map(
        ([, fate], i) => ({ keep: `<${i}>\n`, edit: `edited\n`, remove: "", add: `new\n<${i}>\n` })[fate],
      );
      const written = normaliseLineEnds(raw.join("")).restore(edited.join(""));
      const untouched = raw.filter((_, i) => ["keep", "add"].includes(lines[i][1]));
      expect(written.match(/<\d+>(?:\r\n|\r|\n)/g) ?? []).toEqual(untouched);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("whatever the ends were, the written text reads back as it was given", () => {
  const text = (characters) => fc.string({ unit: fc.constantFrom(...characters), maxLength: 12 });
  fc.assert(
    fc.property(text("ab\r\n"), text("ab\n\n"), (raw, edited) => {
      const lines = normaliseLineEnds(raw);
      expect(lines.restore(lines.text)).toBe(raw);
      expect(normaliseLineEnds(lines.restore(edited)).text).toBe(edited);
    }),
    { seed: 2, numRuns: 3000 },
  );
});
