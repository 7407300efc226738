import { readBookConfig } from "../../../../src/render/book/config.ts";
import { Sandbox } from "../../../support/sandbox.ts";

function read(yaml) {
  const box = new Sandbox({ git: false });
  box.write("_config.yml", yaml);
  return readBookConfig(box.root);
}

test.each([
  ["execute:\n  execute_notebooks: off\n  timeout: -1", { run: { mode: "off", timeout: 0 } }],
  ["execute:\n  stderr_output: remove\n  cache: ''", { render: { output_stderr: "remove" } }],
  [
    "sphinx:\n  config:\n    nb_merge_streams: true\n    nb_execution_mode: cache",
    { render: { merge_streams: true }, run: { mode: "cache" } },
  ],
  ["sphinx:\n  config:\n    mathjax3_config: {tex: {macros: {R: ['x^#1', 1]}}}", { macros: { "\\R": "x^#1" } }],
])("%j is honoured", (yaml, expected) => {
  expect(read(yaml)).toMatchObject({ ...expected, findings: [] });
});

test.each([
  ["sphinx:\n  config:\n    nb_custom_formats: {.Rmd: jupytext.reads}", "nb_custom_formats"],
  ["execute:\n  timeout: long", "execute.timeout"],
  ["parse:\n  myst_substitutions: {a: b}", "myst_substitutions"],
  [
    "title: A\nlogo: a.png\nhtml: {favicon: b}\nsphinx: {config: {html_theme: c}}",
    "sets logo, html, sphinx.config.html_theme,",
  ],
])("%j gets a warning", (yaml, key) => {
  expect(read(yaml).findings).toMatchObject([{ severity: "warning", message: expect.stringContaining(key) }]);
});
