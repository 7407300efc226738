import vm from "node:vm";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { readText, registerFormat, writeText } from "../../../src/formats/index.ts";
import { code, ipynb, parsed, tides } from "../../support/notebooks.ts";
import { problemOf } from "../../support/problems.ts";
import { outline } from "../../support/texts.ts";

test("the entry bundles for a browser, and runs with none of Node's globals", async () => {
  const entry = fileURLToPath(new URL("../../../src/formats/index.ts", import.meta.url));
  const bundle = await build({
    entryPoints: [entry],
    bundle: true,
    platform: "browser",
    globalName: "lib",
    write: false,
  });
  const file = ipynb([...tides(), code("x", undefined, { tags: ["a"] })]);
  const page = `${bundle.outputFiles[0].text}
    const notebook = lib.readIpynb(new TextEncoder().encode(file));
    JSON.stringify(formats.map((format) => {
      const back = lib.readText(lib.writeText(notebook, format).text, format).notebook;
      return new TextDecoder().decode(lib.writeIpynb(back));
    }))`;
  const formats = ["py:percent", "py:light", "md", "myst", "Rmd", "qmd", "jupyter"];
  const results = JSON.parse(vm.runInNewContext(page, { file, formats, TextEncoder, TextDecoder }));
  expect(results.map((result) => outline(parsed(result)))).toEqual(formats.map(() => outline(parsed(file))));
});

test("a text with a byte-order mark and CRLF gives each cell's lines", () => {
  const { notebook, spans } = readText("\ufeff# %%\r\na\r\n\r\n# %% [markdown]\r\n# b\r\n", "py");
  expect(outline(notebook)).toEqual([
    ["code", "a"],
    ["markdown", "b"],
  ]);
  expect(spans).toEqual([
    { start: 0, sourceStart: 1, end: 2 },
    { start: 3, sourceStart: 4, end: 5 },
  ]);
});

test("a registered format is written by name and found by its content", () => {
  registerFormat({
    name: "bang",
    extensions: [".py"],
    recognises: (text) => text.startsWith("#bang\n"),
    write: ({ cells }) => ({ text: cells.map(({ source }) => `#bang\n${source}\n`).join("") }),
    read(text) {
      const cells = text
        .split("#bang\n")
        .slice(1)
        .map((part) => ({ type: "code", source: part.trimEnd(), metadata: {} }));
      return { notebook: { cells, metadata: {} }, warnings: [] };
    },
  });
  const read = readText(writeText(parsed(ipynb([code("a")])), "py:bang").text, "py");
  expect([read.format, outline(read.notebook)]).toEqual(["py:bang", [["code", "a"]]]);
});

test("ipynb is no text format", () => {
  expect(problemOf(() => readText("{}", "ipynb")).advice).toContain("readIpynb");
});
