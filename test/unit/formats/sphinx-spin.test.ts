import { readText } from "../../../src/formats/index.ts";
import { code, markdown } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";
import { expectBothWays, text } from "../../support/texts.ts";

describe("sphinx", () => {
  test("the first prose is a docstring, later prose follows hashes, and an empty string parts code", () => {
    expectBothWays(
      "py:sphinx",
      [code("%matplotlib inline"), markdown("Tides\n====="), code("a"), code("b"), markdown("More")],
      ['"""', "Tides", "=====", '"""', "", "a", "", '""', "b", "", "#".repeat(79), "# More"],
    );
  });

  test("a docstring that is never closed keeps all its text, with a warning", () => {
    const { notebook, warnings } = readText(text("x = 1", "", '"""', "Tides"), "py:sphinx");
    expect(notebook.cells.at(-1)).toMatchObject({ type: "markdown", source: "Tides" });
    expect(warnings).toEqual([{ line: 3, message: expect.stringContaining("never closed") }]);
  });

  test.each(["rst2md", "sphinx_convert_rst2md"])("%s is refused", (option) => {
    expect(problemOf(() => readText("x\n", "py:sphinx", { options: { [option]: true } })).message).toContain("rst2md");
  });
});

describe("spin", () => {
  test("prose follows #' and options follow #+", () => {
    expectBothWays(
      "R:spin",
      [markdown("# Tides"), code("x <- 1"), code("plot(x)", undefined, { name: "fig", "fig.width": 8 })],
      ["#' # Tides", "", "x <- 1", "", "#+ fig, fig.width=8", "plot(x)"],
      {},
      { kernelspec: { language: "R" } },
    );
  });

  test("options that cannot be read are refused with their line", () => {
    expect(problemOf(() => readText(text("x", "", "#+ a=c(1", "y"), "R:spin"))).toMatchObject({ line: 3 });
  });
});
