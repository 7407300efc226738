import { readText, writeText } from "../../../src/formats/index.ts";
import { quarto } from "../../../src/formats/markdown/quarto.ts";
import { applyText, parseText } from "../../../src/twin/text-form.ts";
import { code, ipynb, markdown, parsed, raw } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";
import { cellsIn, expectBothWays, outline, text } from "../../support/texts.ts";

const coded = (source, metadata) => code(source, undefined, metadata);
const comesBack = (typed, format) => expect(writeText(readText(typed, format).notebook, format).text).toBe(typed);

describe("Markdown", () => {
  test("code is fenced, and two blank lines part prose", () => {
    expectBothWays(
      "md",
      [markdown("a"), markdown("b"), coded("%time f()", { tags: ["t"] }), code("%%bash\nls"), raw("r"), code("x")],
      [
        ...["a", "", "", "b", "", '```python tags=["t"]', "%time f()", "```", "", "```bash", "ls", "```", ""],
        ...["<!-- #raw -->", "r", "<!-- #endraw -->", "", "```python", "x", "```"],
      ],
    );
  });

  test("prose that holds code stands in a region, and code that holds a fence gets a longer one", () => {
    expectBothWays(
      "md",
      [markdown("```python\nx\n```"), code("s = '''\n```\n'''")],
      [
        "<!-- #region -->",
        "```python",
        "x",
        "```",
        "<!-- #endregion -->",
        "",
        "````python",
        "s = '''",
        "```",
        "'''",
        "````",
      ],
    );
  });

  test.each(["```text", "```python .noeval", "~~~python"])("%s is prose", (fence) => {
    const source = ["See:", fence, "x", fence.slice(0, 3)].join("\n");
    expect(cellsIn(text(source), "md")).toEqual([["markdown", source]]);
  });

  test("custom_language_magics makes another language's block a cell", () => {
    expectBothWays("md", [code("%%mine\na"), code("b")], ["```mine", "a", "```", "", "```python", "b", "```"], {
      custom_language_magics: "mine",
    });
  });

  test("split_at_heading starts a cell at each heading", () => {
    expectBothWays("md", [markdown("# A\ntext"), markdown("# B")], ["# A", "text", "", "# B"], {
      split_at_heading: true,
    });
  });

  test("doxygen_equation_markers respells the maths of prose", () => {
    const options = { doxygen_equation_markers: true };
    expectBothWays("md", [markdown("$x$ for \\$5\n$$\ny\n$$")], ["\\f$x\\f$ for \\$5", "\\f[", "y", "\\f]"], options);
  });

  test("a fence that is never closed runs to the end, with a warning", () => {
    const { notebook, warnings } = readText(text("a", "", "```python", "x"), "md");
    expect(outline(notebook)).toEqual([
      ["markdown", "a"],
      ["code", "x"],
    ]);
    expect(warnings).toEqual([{ line: 3, message: expect.stringContaining("never closed") }]);
  });
});

describe("R Markdown", () => {
  test("chunk options are metadata, and those that hide something are Jupyter Book's tags", () => {
    expectBothWays(
      "Rmd",
      [coded("1", { name: "setup", tags: ["remove_input"], size: ["a"], on: true }), code("%%R\n2")],
      ['```{python setup, echo=FALSE, size=c("a"), on=TRUE}', "1", "```", "", "```{r}", "2", "```"],
    );
  });

  test("R expressions and escapes come back as they were typed", () => {
    comesBack(text('```{r a=f(x, "y"), fig.cap="$\\\\pi$, it\'s"}', "1", "```"), "Rmd");
  });

  test("in a document without a kernel, an R comment is no magic and an open quote ends at the fence", () => {
    expect(cellsIn(text("```{r}", "# %in% tests", "it's", "```", "", "a"), "Rmd")).toEqual([
      ["code", "# %in% tests\nit's"],
      ["markdown", "a"],
    ]);
  });

  test("a chunk of an unknown engine does not end prose", () => {
    expect(cellsIn(text("a", "", "```{note}", "b", "```"), "Rmd")).toEqual([["markdown", "a\n\n```{note}\nb\n```"]]);
    comesBack(text("```{r}", "1", "```", "", "```{css}", "p {}", "```", "", "```{r}", "2", "```"), "Rmd");
  });

  test.each(["a=c(1", "a, b", 'a="x'])("the options %s are refused with their line", (options) => {
    expect(problemOf(() => readText(text("a", "", `\`\`\`{r ${options}}`, "```"), "Rmd"))).toMatchObject({ line: 3 });
  });
});

describe("Quarto", () => {
  test("Jupyter's metadata goes on #| lines, and Quarto's own options stay in the source", () => {
    expectBothWays(
      "qmd",
      [markdown("```python\nshown\n```"), coded("#| echo: false\n#| fig-cap: A\n%time x", { tags: ["a"] })],
      [
        "```python",
        "shown",
        "```",
        "",
        "```{python}",
        "#| tags: [a]",
        "#| echo: false",
        "#| fig-cap: A",
        "%time x",
        "```",
      ],
    );
  });

  test("a header may name just the kernel, and a chunk in another language is prose", () => {
    const typed = text(
      "---",
      "title: T",
      "jupyter: python3",
      "---",
      "",
      "```{mermaid}",
      "a",
      "```",
      "",
      "```{python}",
      "1",
      "```",
    );
    const { notebook } = readText(typed, "qmd");
    expect(notebook.metadata.kernelspec).toMatchObject({ name: "python3" });
    expect(notebook.cells.map(({ type }) => type)).toEqual(["raw", "markdown", "code"]);
    comesBack(typed, "qmd");
  });

  const onKernel = (kernelspec) =>
    parsed(
      ipynb([coded("x", { tags: ["a"] })], {
        metadata: { kernelspec: { name: "k", display_name: "K", ...kernelspec } },
      }),
    );

  test("a kernel gets the language without which Quarto refuses the file, and that is no edit", () => {
    const notebook = onKernel({});
    const written = writeText(notebook, "qmd").text;
    expect(written).toContain("    language: python\n");
    const dialect = { format: quarto, context: { extension: ".qmd" } };
    for (const twin of [written, written.replace("    language: python\n", "")]) {
      const edited = applyText(notebook, parseText(twin.replace("\nx\n", "\ny\n"), dialect));
      expect([edited.cells[0].source, edited.metadata]).toEqual(["y", notebook.metadata]);
    }
  });

  test.each([
    ["C#", "```{c#}\n#| tags: [a]"],
    ["C++17", "```{c++17}\n#| tags: [a]"],
    ["rust", "```{rust}\n//| tags: [a]"],
  ])("a chunk of %s is named and commented as Quarto does it", (language, opening) => {
    const notebook = onKernel({ language });
    const written = writeText(notebook, "qmd").text;
    expect(written).toContain(opening);
    for (const twin of [written, written.replace("#|", "//|"), written.replace("//|", "#|")])
      expect(cellsIn(twin, "qmd")).toEqual(outline(notebook));
  });

  test("knitr's options between the braces come back", () =>
    comesBack(text("```{r fig, echo=FALSE}", "1", "```"), "qmd"));

  test("options that are no YAML are refused with their line", () => {
    expect(problemOf(() => readText(text("```{python}", "#| tags: [a", "```"), "qmd"))).toMatchObject({ line: 2 });
  });
});

describe("Weave", () => {
  test("chunk options are metadata", () => {
    const cells = [markdown("a"), coded("plot(x)", { echo: false, fig_cap: "Tides" })];
    expectBothWays("jmd", cells, ["a", "", '```julia; echo=false, fig_cap="Tides"', "plot(x)", "```"]);
  });

  test("braces and a label are read, and a Julia expression comes back", () => {
    expect(cellsIn(text("```{julia, tide, echo=true}", "1", "```"), "jmd")).toEqual([
      ["code", "1", { label: "tide", echo: true }],
    ]);
    comesBack(text('```julia; fig_size=(3, 4), cap="$x"', "1", "```"), "jmd");
  });

  test("options that cannot be read are refused with their line", () => {
    expect(problemOf(() => readText(text("a", "```julia; size=(3", "```"), "jmd"))).toMatchObject({ line: 2 });
  });
});
