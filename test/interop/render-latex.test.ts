// The LaTeX that nbpair writes, through the real pdflatex.
import { ONE_ARGUMENT, SUPPLIED, SYMBOLS, TWO_ARGUMENTS } from "../../src/render/latex/vocabulary.ts";
import { renderLatex } from "../../src/render/render-latex.ts";
import { markdown } from "../support/notebooks.ts";
import { display, notebookOf, picture, ran, stream } from "../support/outputs.ts";
import { sample } from "../support/render-sample.ts";
import { Sandbox } from "../support/sandbox.ts";

/** Compiles a notebook, and returns TeX's errors, the number of images that it placed, and nbpair's warnings. */
async function compiled(notebook) {
  const box = new Sandbox({ git: false });
  const { latex, images, findings } = await renderLatex(notebook);
  box.write("nb.tex", latex);
  for (const [name, bytes] of images) box.write(name, bytes);
  const { stdout } = box.spawn(["pdflatex", "-no-shell-escape", "-interaction=nonstopmode", "nb.tex"]);
  return {
    errors: stdout.match(/^! .*(\n.*){0,8}/gm)?.slice(0, 3) ?? [],
    isPdf: box.exists("nb.pdf"),
    images: stdout.replaceAll("\n", "").match(/<\.\/images\//g)?.length ?? 0,
    warnings: findings.map(({ message }) => message),
  };
}

const CLEAN = { errors: [], isPdf: true, warnings: [] };

test("the sample compiles, with its images", async () => {
  expect(await compiled(sample())).toEqual({ ...CLEAN, images: 2 });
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
  ];
  const sources = containers.flatMap((outer) =>
    containers.flatMap((inner) => blocks.map((text) => outer(inner(text)))),
  );
  const plot = ran("", [display(picture(9, 9)), stream("stdout", "a")], { name: "plot" });
  const deep = Array.from({ length: 9 }).reduce(containers[1], "deep");
  expect(await compiled(notebookOf([plot, ...[...sources, deep].map((text) => markdown(text))]))).toMatchObject(CLEAN);
});

test("every command that an untrusted formula may use is defined", async () => {
  const formulae = [
    ...[...SYMBOLS, ...Object.keys(SUPPLIED), ...ONE_ARGUMENT].map((name) => `$\\${name}{a}$`),
    ...TWO_ARGUMENTS.map((name) => `$\\${name}{a}{b}$`),
  ];
  expect(await compiled(notebookOf([markdown(formulae.join("\n\n"))]))).toMatchObject(CLEAN);
});

test("any character, a very long line and a very large image compile", async () => {
  const text = `${String.fromCodePoint(...Array.from({ length: 0x500 }, (_, i) => i + 1))} 潮 🌊 ━ \u200b \ud800`;
  const outputs = [stream("stdout", `${text}\n${"ab ".repeat(70_000)}`), display(picture(6000, 2))];
  expect(await compiled(notebookOf([markdown(text), ran(text, outputs)]))).toMatchObject(CLEAN);
});
