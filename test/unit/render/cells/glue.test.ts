import { expressionsIn } from "../../../../src/render/markdown/outline.ts";
import { pythonFormat } from "../../../../src/render/cells/number-format.ts";
import { markdown } from "../../../support/notebooks.ts";
import { glued, html, picture, ran } from "../../../support/outputs.ts";
import { page } from "../../../support/rendering.ts";

describe("glue, embed and eval", () => {
  const values = ran(
    "",
    [glued("n", { "text/plain": "3.14159" }), glued("s", { "text/plain": "'sea'" }), glued("fig", picture(4, 4))],
    { tags: ["remove-cell"] },
  );
  const named = ran("source", [html("result")], { name: "fit", tags: ["remove-cell"] });

  test.each([
    ["{glue}`n` {glue:text}`n:.2f` {glue:text}`s`", "3.14159 3.14 sea"],
    ["```{note}\n| {glue:text}`n:.0f` |\n|-|\n```", "Note 3"],
    ["```{glue:figure} fig\n:name: f\nAt {glue:}`s`\n```", "Figure 1. At sea"],
    ["```{embed} #fit\n```", "source result"],
    ["```{embed} fit\n:remove-output: true\n```", "source"],
    [":::{tip}\n![](#fit)\n:::", "Tip result"],
  ])("%j, before the cell that makes the value", async (source, words) => {
    expect(await page([markdown(source), values, named])).toMatchObject({ words, findings: [] });
  });

  test("a value that is glued without display is shown only where it is pasted", async () => {
    expect((await page([ran("", [glued("n", { "text/plain": "1" })])])).words).toBe("");
  });

  test("a cell that embeds itself ends with a warning", async () => {
    const { warnings } = await page([markdown("```{embed} me\n```\n```{embed} me\n```", { name: "me" })]);
    expect(warnings).toEqual([expect.stringContaining("too often")]);
  });

  test("{eval} shows the stored value, or the error", async () => {
    const user_expressions = [
      { expression: "a", result: { status: "ok", data: { "text/plain": "7" } } },
      { expression: "b", result: { status: "error", ename: "NameError", evalue: "no b" } },
    ];
    expect(await page([markdown("{eval}`a` {eval}`b`", { user_expressions })])).toMatchObject({
      words: "7 b",
      warnings: ['cannot evaluate "b": NameError: no b'],
    });
  });

  test("expressions are found in directives, but not in examples of code", () => {
    const source = "{eval}`a`\n\n:::{note} {eval}`b`\n```{eval} c\n```\n:::\n\n```md\n{eval}`d`\n```\n`` {eval}`e` ``";
    expect(expressionsIn(source)).toEqual(["a", "b", "c"]);
  });

  test.each([
    ["2.5", ".0f", "2"],
    ["1234567", ",d", "1,234,567"],
    ["0.256", ".1%", "25.6%"],
    ["12345.678", ".2e", "1.23e+04"],
    ["0.00001234", ".3g", "1.23e-05"],
    ["-3.1", "07.2f", "-003.10"],
    ["np.float64(1.5)", "+.2f", "+1.50"],
    ["ab", "*^6", "**ab**"],
    ["ab", ".2f", undefined],
  ])("%s formatted as %s is %s, as in Python", (value, spec, expected) => {
    expect(pythonFormat(value, spec)).toBe(expected);
  });
});
