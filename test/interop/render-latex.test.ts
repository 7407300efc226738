// The LaTeX that nbpair writes, through the real pdflatex.
import fs from "node:fs";
import { createRequire } from "node:module";
import fc from "fast-check";
import { MATHJAX_MACROS } from "../../src/render/maths/mathjax-macros.ts";
import { Typesetter } from "../../src/render/maths/typesetter.ts";
import { renderLatex } from "../../src/render/render-latex.ts";
import { markdown } from "../support/notebooks.ts";
import { display, html, notebookOf, picture, png, ran, stream } from "../support/outputs.ts";
import { typeset } from "../support/pdflatex.ts";
import { LATEX_OUTPUTS, MATHJAX_FORMULAE, sample } from "../support/render-sample.ts";
import { Sandbox } from "../support/sandbox.ts";

/** Compiles a notebook, and returns what TeX made of it and nbpair's warnings. */
async function compiled(notebook) {
  const box = new Sandbox({ git: false });
  const { latex, images, findings } = await renderLatex(notebook);
  box.write("nb.tex", latex);
  for (const [name, bytes] of images) box.write(name, bytes);
  return { ...typeset(box, "nb"), warnings: findings.map(({ message }) => message) };
}

const ofProse = (sources) => notebookOf(sources.map((source) => markdown(source)));
const COMPILES = { errors: [], isPdf: true };
const CLEAN = { ...COMPILES, warnings: [] };

test("the sample compiles, with its images", async () => {
  const warnings = ["has 2 characters that pdfLaTeX shows as code points (潮 🌊)"];
  expect(await compiled(sample())).toMatchObject({ ...COMPILES, images: 2, warnings });
});

test("an empty notebook compiles", async () => {
  expect(await compiled(notebookOf([]))).toMatchObject(CLEAN);
});

test("every kind of block compiles inside every other", async () => {
  const indented = (text) => text.replaceAll("\n", "\n   ");
  const fenced = (head) => (text) => {
    const fence = ":".repeat(3 + (text.match(/^:+/gm)?.length ?? 0));
    return `${fence}${head}\n${text}\n${fence}`;
  };
  const containers = [
    (text) => text,
    (text) => `-  ${indented(text)}\n\n   after\n   - inner\n-  next`,
    (text) => `1. ${indented(text)}`,
    (text) => `> ${text.replaceAll("\n", "\n> ")}`,
    fenced("{note}"),
    fenced("{figure} #plot"),
    (text) => fenced("{list-table}")(`*  -  ${indented(indented(text))}`),
  ];
  const blocks = [
    ...[
      "",
      "# Head $x$",
      "#### Head",
      "[a] *b*  \n[c]",
      "---",
      "| a | b |\n|-|-|\n| [1] | *2 |",
      "~~~py\nx = '%'\n~~~",
    ],
    ...["$$a \\\\ b$$", "\\begin{align}a &= b\\end{align}", "![](#plot)", "<br><p>a</p>", "[![](#plot)](a.html)"],
    ...[
      "<table><tr><td>a<ul><li>b</table>",
      "<ol></ol><h2>a</h2><pre>b\n\nc</pre>",
      "~~a *b* [c](d) $e$~~",
      "$$a$$ (e)",
    ],
  ];
  const sources = containers.flatMap((outer) =>
    containers.flatMap((inner) => blocks.map((text) => outer(inner(text)))),
  );
  const plot = ran("", [display(picture(9, 9)), stream("stdout", "a")], { name: "plot" });
  const deep = Array.from({ length: 9 }).reduce(containers[1], "deep");
  expect(
    await compiled(
      notebookOf([plot, ...[...sources, deep].map((text, i) => markdown(text.replace("(e)", `(e${i})`)))]),
    ),
  ).toMatchObject(CLEAN);
});

const source = fs.readFileSync(createRequire(import.meta.url).resolve("katex"), "utf8");
const COMMANDS = [...new Set([...source.match(/(?<="\\)\\[a-zA-Z]+(?=")/g), ...Object.keys(MATHJAX_MACROS)])];
const isValid = (tex) => new Typesetter("latex").accepts(tex);

test("every command that KaTeX has is typeset, in a formula and in its text", async () => {
  const uses = (name) => [
    `${name}{a}{b}{c}`,
    `x_${name} a b`,
    `\\text{${name}{a}{b}}`,
    `${name}{1em}{2em}`,
    `${name}( a`,
  ];
  const delimited = (name) => `\\left${name} a \\middle${name} \\big${name} \\right${name}`;
  const formulae = COMMANDS.flatMap((name) => [...uses(name), delimited(name)]).filter(isValid);
  expect(formulae.length).toBeGreaterThan(3000);
  // A definition would change what the later ones mean.
  const result = await compiled(
    ofProse(formulae.filter((tex) => !/def|let|command/.test(tex)).map((tex) => `$$${tex}$$`)),
  );
  expect(result).toMatchObject(COMPILES);
  expect(result.warnings.filter((warning) => /LaTeX has|pdfLaTeX/.test(warning))).toEqual([]);
});

test("every environment that KaTeX has compiles, in a display and in a line", async () => {
  const names =
    `align align* aligned gather gathered equation split cases dcases rcases matrix pmatrix* bmatrix Bmatrix vmatrix
    smallmatrix eqnarray multline flalign array darray subarray alignat alignedat CD`.split(/\s+/);
  const bodies = [
    "",
    "a",
    "[a] \\\\ *b",
    "a & b \\\\ c",
    "\\hline a & b & c \\tag{*} \\\\[2pt] \\label{x} \\\\ \\hline",
  ];
  const head = (name) => (/array$/.test(name) && name !== "eqnarray" ? "{c}" : "") || (/at$/.test(name) ? "{2}" : "");
  const formulae = names.flatMap((name) => bodies.map((body) => `\\begin{${name}}${head(name)}${body}\\end{${name}}`));
  const placed = formulae.flatMap((tex) => [tex, `$${tex}$`, `$$x = ${tex} \\tag{2}$$`, `# ${tex}`]);
  expect(await compiled(ofProse(placed))).toMatchObject(COMPILES);
});

test("formulae put together at random compile", async () => {
  const leaves = String.raw`a 1 ' - \alpha \sum \lim \\ \, \not é ≤ 潮 \$ [ ] * \limits \displaystyle \color{grey} \bf \Huge`;
  const forms = String.raw`{@} @^{@} {@}_{@}^{@} \hat{@} \vec{@}_{@} \frac{@}{@} \sqrt[{@}]{@} \text{@} \text{a$@$} \mathbf{@}
    \boldsymbol{@} \mathbb{@} \left(@\middle|@\right. \operatorname*{@}_{@} \underbrace{@}_{@} \overset{@}{@} \boxed{@}
    \xrightarrow[{@}]{@} \cancel{@} \phantom{@} \textcolor{#f0a}{@} {@\over@} \binom{@}{@} \tag{@} \substack{@\\@} \dddot{@}
    \begin{matrix}@&@\\@\end{matrix} \begin{align}@&@\\@\end{align} \begin{array}{|l}@&@\end{array} \mathrel{@} \'{@} @@`;
  const { formula } = fc.letrec((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4, depthSize: "max" },
      fc.constantFrom(...leaves.split(" ")),
      ...Array(3).fill(
        fc
          .tuple(fc.constantFrom(...forms.split(/\s+/)), tie("formula"), tie("formula"), tie("formula"))
          .map(([form, ...parts]) => form.replaceAll("@", () => ` ${parts.pop()} `)),
      ),
    ),
  }));
  const formulae = fc.sample(formula, { seed: 1, numRuns: 2000 }).filter(isValid);
  expect(formulae.length).toBeGreaterThan(1000);
  const placed = formulae.map((tex, i) => (i % 2 ? `\`\`\`math\n${tex}\n\`\`\`` : `{math}\`${tex}\``));
  expect(await compiled(ofProse(placed))).toMatchObject(COMPILES);
});

test("what MathJax takes, and the LaTeX that kernels write, compile without a warning", async () => {
  const outputs = LATEX_OUTPUTS.map(([, latex]) => ran("", [display({ "text/latex": latex })]));
  const formulae = MATHJAX_FORMULAE.map(([tex]) => markdown(`$$${tex}$$`));
  expect(await compiled(notebookOf([...formulae, ...outputs]))).toMatchObject(CLEAN);
});

test("any character compiles", async () => {
  const text = `${String.fromCodePoint(...Array.from({ length: 0x3100 }, (_, i) => i + 1))} 潮 🌊 𝑥 ＃ \ud800`;
  const inFormulae = [...text.slice(0x7f, 0x2b00)].map((character) => `$${character}$`).join(" ");
  const cells = [markdown(text), markdown(inFormulae), ran(text, [stream("stdout", text)])];
  expect(await compiled(notebookOf(cells))).toMatchObject(COMPILES);
});

test("what is very long, wide or deep compiles", async () => {
  const row = (count, cell) => `|${`${cell}|`.repeat(count)}\n`;
  const sources = [
    "word ".repeat(100_000),
    `~~${"struck ".repeat(3000)}out~~`,
    row(300, "a") + row(300, "-") + row(300, "1"),
    row(2, "a") + row(2, "-") + row(2, "long ".repeat(5000)),
    `${"<b><u><i>".repeat(200)}deep`,
    `$$${"x + ".repeat(300)}1$$ $$\\left(${"x + ".repeat(3000)}1\\right)$$`,
    `$${"\\text{$".repeat(12)}x${"$}".repeat(12)}$ $${"{".repeat(90)}x${"}".repeat(90)}$ $a\\hspace{9999cm}b$`,
    `\\begin{align}${"a &= b \\\\".repeat(2000)}\\end{align}`,
  ];
  const outputs = [stream("stdout", "ab ".repeat(300_000)), display(picture(6000, 2)), html("<p>a".repeat(3000))];
  const thin = ran("", [display(picture(2, 6000))], { mystnb: { image: { width: "100%" } } });
  expect(await compiled(notebookOf([...sources.map((it) => markdown(it)), ran("", outputs), thin]))).toMatchObject(
    COMPILES,
  );
});

test("an image that pdfTeX would stop at is left out, with a warning", async () => {
  const damaged = Buffer.from(png(50, 50)).fill(7, 45, 55);
  const images = [png(9, 9).subarray(0, 50), damaged, png(20_000, 1), "\xff\xd8\xff\xe0", "%PDF-1.4\n"];
  const cells = images.map((bytes) =>
    ran("", [display({ "image/png": Buffer.from(bytes, "latin1").toString("base64") })]),
  );
  const warnings = Array(images.length).fill(expect.stringContaining("damaged or too large"));
  expect(await compiled(notebookOf(cells))).toMatchObject({ ...COMPILES, images: 0, warnings });
});
