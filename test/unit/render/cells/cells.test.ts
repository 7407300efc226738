import { code, markdown, raw } from "../../../support/notebooks.ts";
import { html, ran, stream } from "../../../support/outputs.ts";
import { page } from "../../../support/rendering.ts";

describe("tags", () => {
  const cell = (tags) => ran("source", [stream("stdout", "out"), stream("stderr", "err"), html("rich")], { tags });

  test.each([
    ["remove-cell", ""],
    ["remove_cell", ""],
    ["remove-input", "out err rich"],
    ["remove-output", "source"],
    ["remove-stdout", "source err rich"],
    ["remove-stderr", "source out rich"],
  ])("%s leaves %j", async (tag, words) => {
    expect((await page([cell([tag])])).words).toBe(words);
  });

  test.each([
    ["hide-cell", ["source", "rich"]],
    ["hide-input", ["source"]],
    ["hide-output", ["rich"]],
  ])("%s folds %j", async (tag, folded) => {
    const [fold] = /<\/summary>.*<\/details>/s.exec((await page([cell([tag])])).main);
    expect(["source", "rich"].filter((word) => fold.includes(word))).toEqual(folded);
  });

  test("a removed cell gives the page no title and no entry in its contents", async () => {
    const { html, title } = await page([markdown("# Secret", { tags: ["remove-cell"] }), markdown("# Open")]);
    expect(title).toBe("Open");
    expect(html).not.toMatch(/secret/i);
  });
});

describe("cells", () => {
  test("code is highlighted in the kernel's language, or in a cell magic's", async () => {
    const metadata = { kernelspec: { name: "ir", language: "R", display_name: "R" } };
    expect((await page([code("function(x) 1")], { metadata })).main).toContain('"nb-keyword">function<');
    expect((await page([code("%%sql\nSELECT 1")])).main).toContain('"nb-keyword">SELECT<');
  });

  test("a raw cell is shown only in the kind of document that it is for", async () => {
    const cells = [raw("<b>a</b>", { format: "text/html" }), raw("b", { raw_mimetype: "text/latex" }), raw("<c>")];
    expect((await page(cells)).words).toBe("a <c>");
  });
});
