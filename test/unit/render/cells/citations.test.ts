import { prose } from "../../../support/rendering.ts";
import { Sandbox } from "../../../support/sandbox.ts";

const BIB = String.raw`@string{roy = "Royal Society"}
% A remark
@book{Airy1845, author = {Airy, George}, title = {Tides and Waves}, year = 1845, publisher = roy}
@article{pair, author = {M{\"u}ller, A. and de Vries, B.}, title = {On {M2}}, journal = {Sea}, year = {2001}, doi = {10.1/x}}
@misc{many, author = {Ash, A and Birch, B and Cedar, C}, title = {Notes}}
`;

function cited(source, bib = BIB) {
  const box = new Sandbox({ git: false });
  box.write("sources.bib", bib);
  return prose(source, { file: box.path("chapters/nb.ipynb"), root: box.root });
}

test.each([
  ["{cite}`airy1845`", "(Airy, 1845)"],
  ["{cite:p}`{see}pair{p. 3}, many`", "(see Müller and de Vries, 2001, p. 3; Ash et al., n.d.)"],
  ["{cite:t}`Airy1845`", "Airy (1845)"],
  ["[see @airy1845, p. 3] and @pair", "(see Airy, 1845, p. 3) and Müller and de Vries (2001)"],
])("%s reads as %s", async (source, expected) => {
  const { words, warnings } = await cited(source);
  expect([words.split(" References ")[0], warnings]).toEqual([expected, []]);
});

test("a bibliography lists what is cited, and each citation leads to its entry", async () => {
  const { words, main } = await cited("```{bibliography}\n```\n{cite}`pair`");
  expect(words).toMatch(/^Müller, A\.; de Vries, B\. \(2001\)\. On M2\. Sea\. https:\/\/doi\.org\/10\.1\/x \(/);
  expect(main).toMatch(/id="cite-pair".*href="#cite-pair"/s);
  expect((await cited("```{bibliography}\n:all:\n```")).words).toMatch(/^Airy.*Royal Society.*Ash.*Müller/);
});

test("a broken entry is named, and does not cost the others", async () => {
  expect(await cited("{cite}`many`", `@book{broken, title = {Open\n${BIB}`)).toMatchObject({
    words: expect.stringContaining("(Ash et al., n.d.)"),
    warnings: [expect.stringContaining("@book{broken")],
  });
});
