import { display } from "../../../support/outputs.ts";
import { LATEX_OUTPUTS } from "../../../support/render-sample.ts";
import { shown } from "../../../support/rendering.ts";

test.each(LATEX_OUTPUTS)("the LaTeX of %s is read", async (_, latex, words) => {
  expect(await shown([display({ "text/latex": latex })])).toMatchObject({ words, warnings: [] });
});

test("LaTeX that only a compiler could read is shown as text, with a warning", async () => {
  expect(await shown([display({ "text/latex": "\\tikz \\draw (0,0);" })])).toMatchObject({
    words: expect.stringContaining("\\tikz \\draw (0,0);"),
    warnings: [expect.stringContaining("text/latex")],
  });
});
