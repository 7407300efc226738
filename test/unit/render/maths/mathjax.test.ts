import { MATHJAX_FORMULAE } from "../../../support/render-sample.ts";
import { prose, wordsOf } from "../../../support/rendering.ts";

/** The symbols of a page's formulae, in the order of their MathML. */
function symbols(main) {
  const mathml = main.match(/<math[^]*?(?=<annotation)/g).join("");
  return wordsOf(mathml).replace(/[\s\u2061\u200b]/g, "");
}

test.each(MATHJAX_FORMULAE)("%s is typeset as in Jupyter", async (tex, expected) => {
  const { main, warnings } = await prose(`$$${tex}$$`);
  expect(warnings).toEqual([]);
  expect(symbols(main)).toEqual(typeof expected === "string" ? expected : expect.stringMatching(expected));
});

test("an unknown command is shown by its name, and the rest of its formula is typeset", async () => {
  const { main, warnings } = await prose("$\\alpha + \\nosuch$");
  expect([symbols(main), warnings]).toEqual(["α+\\nosuch", [expect.stringContaining("\\nosuch")]]);
});
