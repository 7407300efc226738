import { languagesOf } from "../../../src/transform/code/language.ts";
import { code, ipynb, parsed } from "../../support/notebooks.ts";

/** `file` and `twins` are extensions. */
function languages(cells, { file = ".ipynb", twins = [], ...metadata } = {}) {
  const notebook = { ...parsed(ipynb(cells.map((cell) => (cell.source ? cell : code(cell))))), metadata };
  const subject = { file: `nb${file}`, twins: twins.map((extension) => ({ context: { extension } })) };
  const { main, of } = languagesOf(notebook, subject);
  return { main, cells: notebook.cells.map(of) };
}

const kernel = (name, display_name = name, language?) => ({ kernelspec: { name, display_name, language } });

test.each([
  [kernel("ir", "R"), "R"],
  [kernel("ir42", "Statistics"), "R"],
  [kernel("lab", "R [conda env:lab]"), "R"],
  [kernel("conda-env-lab-r"), "R"],
  [kernel("julia-1.10"), "julia"],
  [kernel("xcpp17", "C++17"), "c++"],
  [kernel(".net-csharp"), "csharp"],
  [kernel("bash"), "bash"],
  [kernel("deno"), "typescript"],
  [kernel("conda-env-r-py", "Python [conda env:r]"), "python"],
  [kernel("pysparkkernel", "PySpark", ""), "python"],
  [kernel("r-and-d", "R and D", "Python3"), "python"],
  [{ ...kernel("ir", "R"), language_info: { name: "python" } }, "R"],
  [{ ...kernel("ir", "R"), twins: [".py"] }, "R"],
  [{ ...kernel("sagemath", "Sage", "python"), language_info: { file_extension: ".py" } }, "sage"],
  [{ language_info: { name: "mojo" } }, "mojo"],
  [{ language_info: { file_extension: ".jl" } }, "julia"],
  [{ language_info: { mimetype: "text/x-r-source" } }, "R"],
  [{ jupytext: { default_lexer: "r" } }, "R"],
  [{ jupytext: { default_lexer: "ipython3" } }, "python"],
  [{ "application/vnd.databricks.v1+notebook": { language: "scala" } }, "scala"],
  [{ twins: [".md", ".R"] }, "R"],
  [{ file: ".sh" }, "bash"],
])("%j says %s", (signs, expected) => {
  expect(languages(["n=1"], signs).main).toBe(expected);
});

test.each([
  [["n=[1,2]"]],
  [["import os", "print( os.sep )"]],
  [["print 'Python 2'"]],
  [["if n<-1: n=0"]],
  [["s='x<-1 && $y'  # let x => true"]],
  [["!echo $HOME && ls", "plot( n );"]],
  [["%%R\nx<-1", "n=1"]],
  [["%%sql\nselect n from t", "n=1"]],
  [["from os import sep", "not Python at all"]],
  [[code("select n from t", undefined, { language: "sql" }), "n=1"]],
])("with no metadata, %j is Python", (cells) => {
  expect(languages(cells).main).toBe("python");
});

test.each([
  "depth<-12",
  "rain[2] <- 3",
  "library(dplyr)",
  "rain=c(3,5)",
  "sum(1:10)",
  "df$depth",
  "using Plots",
  "println('a')",
  "% MATLAB\nn=2",
  "a=1;\nb=2;",
  "echo hello",
  "const n=1",
  "// depth\nn=1",
  "val n=1",
  "%%time\nx<-1",
  code("n=2", undefined, { vscode: { languageId: "r" } }),
])("with no metadata, %j puts the other cells in doubt", (cell) => {
  expect(languages(["n=1", cell]).main).toBeUndefined();
});

test("plain Python outweighs a kernel's name that another sign contradicts", () => {
  const signs = { ...kernel("go-live"), language_info: { name: "python" } };
  expect(languages(["import numpy as np"], signs).main).toBe("python");
});

test("a cell that assigns as R does is R, unless the kernel says otherwise", () => {
  expect(languages(["n=1", "x<-1"], { twins: [".py"] }).cells).toEqual(["python", "R"]);
  expect(languages(["n=1", "x<-1"], kernel("python3", "Python 3", "python")).cells).toEqual(["python", "python"]);
});
