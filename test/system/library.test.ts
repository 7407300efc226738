// The library as a program outside the project uses it.
import fs from "node:fs";
import path from "node:path";
import { ipynb, tides } from "../support/notebooks.ts";
import { PROJECT, Sandbox } from "../support/sandbox.ts";

function consumer() {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(tides()));
  fs.mkdirSync(box.path("../node_modules"));
  fs.symlinkSync(PROJECT, box.path("../node_modules/nbpair"), "junction");
  return box;
}

function printedBy(box, name, program) {
  box.write(`../${name}`, program);
  return JSON.parse(box.must(process.execPath, `../${name}`));
}

test("the commands are functions that print nothing and say what happened", () => {
  const box = consumer();
  const results = printedBy(
    box,
    "use.mjs",
    `import fs from "node:fs";
    import { check, convert, hook, pair, status, sync, undo } from "nbpair";
    const results = [await pair(["nb.ipynb"], { formats: "ipynb,py:percent" }), await hook(["nb.ipynb"])];
    fs.appendFileSync("nb.py", "\\n# %%\\nmore()\\n");
    results.push(await check(), await status(), await sync([], { settings: { strip: true } }), await undo());
    results.push(await sync([], { formats: "ipynb,py:precent" }));
    const { output } = await convert(["nb.ipynb"], { to: "md", output: "-" });
    console.log(JSON.stringify([...results, Buffer.from(output).toString()]));`,
  );
  expect(results).toMatchObject([
    { status: 0 },
    { status: 1, toAdd: [box.path("nb.ipynb"), box.path("nb.py")] },
    { status: 1, findings: [{ kind: "out-of-step" }] },
    { status: 0, pairs: [{ state: "ahead" }] },
    { status: 0, findings: [{ message: "updated from nb.py (1 cell added), stripped" }] },
    { status: 0, findings: [{ kind: "restored" }] },
    { status: 2, findings: [{ advice: expect.stringContaining("percent") }] },
    expect.stringContaining("```python"),
  ]);
});

test("a format registered through one entry is a twin's format in the other", () => {
  const box = consumer();
  const [{ status }, html] = printedBy(
    box,
    "use.cjs",
    `const { registerFormat, readText } = require("nbpair/formats");
    registerFormat({
      name: "dashes",
      extensions: [".dashes"],
      write: ({ cells }) => ({ text: cells.map(({ source }) => source).join("\\n--\\n") }),
      read: (text) => ({ notebook: { metadata: {}, cells: text.split("\\n--\\n").map((source) => ({ type: "code", source, metadata: {} })) }, warnings: [] }),
    });
    import("nbpair").then(async ({ sync, renderHtml }) => {
      const { html } = await renderHtml(readText("# %% [markdown]\\n# *Tides*\\n", "py").notebook);
      console.log(JSON.stringify([await sync(["nb.ipynb"], { formats: "ipynb,dashes" }), html]));
    });`,
  );
  expect([status, box.read("nb.dashes").split("\n--\n").length]).toEqual([0, 4]);
  expect(html).toContain("<em>Tides</em>");
});

test("its types check a caller's code, with no other types installed", () => {
  const box = consumer();
  const program = `import { mergeNotebooks, sync } from "nbpair";
    import { readText, type Notebook } from "nbpair/formats";
    const notebook: Notebook = readText("x = 1", "py").notebook;
    export const merged: Notebook = mergeNotebooks(notebook, notebook, notebook, "markers").notebook;
    // @ts-expect-error
    void sync([], { settings: { strategy: "newest" } });`;
  for (const name of ["use.mts", "use.cts"]) box.write(name, program);
  const compilerOptions = { strict: true, noEmit: true, module: "node16", lib: ["es2022"], types: [] };
  box.write("tsconfig.json", JSON.stringify({ compilerOptions }));
  expect(box.spawn([process.execPath, path.join(PROJECT, "node_modules/typescript/bin/tsc")])).toMatchObject({
    status: 0,
    said: "",
  });
});
