import { renderLatex } from "../../../src/render/render-latex.ts";
import { markdown, raw } from "../../support/notebooks.ts";
import { display, notebookOf, picture, png, ran } from "../../support/outputs.ts";

async function document(cells, options?) {
  const { latex, ...rest } = await renderLatex(notebookOf(cells), options);
  return { body: latex.split("\\begin{document}")[1], ...rest };
}

const base64 = (bytes) => Buffer.from(bytes, "latin1").toString("base64");
const TYPES = [
  ["application/pdf", base64("%PDF-1.4\nstartxref 9 %%EOF"), ".pdf}"],
  ["image/png", png(1, 1).toString("base64"), ".png}"],
  ["image/jpeg", base64("\xff\xd8\xff\xc0\0\x11\x08\0\x09\0\x09\x03\0\0\0\0"), ".jpg}"],
  ["text/latex", "$x^2$", "x^{2}"],
  ["text/markdown", "**bold**", "\\textbf{bold}"],
  ["text/plain", "words", "words"],
];

test.each(TYPES.map(([mime], i) => [mime, i]))("%s is written before the types below it", async (_, i) => {
  const offered = TYPES.slice(i);
  const { body } = await document([ran("", [display({ "text/html": "<b>a</b>", ...Object.fromEntries(offered) })])]);
  expect(offered.filter(([, , sign]) => body.includes(sign))).toEqual([TYPES[i]]);
});

test("an image is one file however often it is shown, in a folder that TeX can name", async () => {
  const plot = display(picture(2, 2));
  const { body, images } = await document([ran("", [plot, plot])], { imageFolder: "50% off_files" });
  expect([...images]).toEqual([[expect.stringMatching(/^50__off_files\/\w+\.png$/), png(2, 2)]]);
  expect(body.split(`{${[...images.keys()][0]}}`)).toHaveLength(3);
});

test("text stays text", async () => {
  expect((await document([markdown("50% of a_b & #1 {c} ~")])).body).toContain(
    "50\\% of a\\_b \\& \\#1 \\{c\\} \\textasciitilde{}",
  );
});

test.each([
  ["a raw cell", raw("\\input{a}", { format: "text/latex" })],
  ["an output", ran("", [display({ "text/latex": "\\input{a}" })])],
  ["a raw directive", markdown("```{raw} latex\n\\input{a}\n```")],
])("a command in %s reaches the compiler only with trust", async (_, cell) => {
  expect((await document([cell])).body).not.toContain("\\input");
  expect((await document([cell], { trust: true })).body).toContain("\\input{a}");
});

test.each([false, true])("a command in a formula never reaches the compiler (trust: %s)", async (trust) => {
  const { body } = await document([markdown("$\\def\\b{\\input{a}} 1$ $\\b$ $\\input{a}$")], { trust });
  expect(body).not.toContain("\\input");
});

test("a picture that LaTeX cannot take is named beside its plain text", async () => {
  const { body, findings } = await document([
    ran("", [display({ "image/svg+xml": "<svg/>", "text/plain": "Plot n=1" })]),
  ]);
  expect(body).toMatch(/Output not shown: image\/svg.*Plot/s);
  expect(findings).toMatchObject([{ cell: 1, message: expect.stringContaining("image/svg+xml") }]);
});
