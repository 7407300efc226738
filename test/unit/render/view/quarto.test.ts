import { code, markdown, raw } from "../../../support/notebooks.ts";
import { page } from "../../../support/rendering.ts";

test.each([raw, markdown])("front matter in a first %p cell is the title", async (cell) => {
  const front = "---\ntitle: The *tides*\nauthor:\n  - name: Ada\ndate: May\nformat: html\n---\nFirst words";
  expect(await page([cell(front)])).toMatchObject({ title: "The tides", words: "The tides Ada · May First words" });
});

test("a sentence between two rules is no front matter", async () => {
  expect((await page([markdown("---\nNote: wet\n\n---")])).words).toBe("Note: wet");
});

test.each([
  ["#| echo: false\nshow()", "", "printed"],
  ["#| output: false\nshow()", "", "show()"],
  ["#| include: false\nshow()", "", ""],
  ["show()", "execute:\n  echo: false", "printed"],
  ["#| echo: true\nshow()", "execute:\n  echo: false", "show() printed"],
  ["#| label: fig-a\n#| fig-cap: Tides\nshow()", "", "show() printed Figure 1. Tides"],
  ["#| a remark\nshow()", "", "#| a remark show() printed"],
])("%j under %j reads as %j", async (source, settings, words) => {
  expect((await page([raw(`---\nformat: html\n${settings}\n---`), code(source, "printed")])).words).toBe(words);
});
