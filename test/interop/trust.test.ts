// Jupyter's own notary judges what nbpair has written.
import path from "node:path";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const NUMBERS = "[1.0, 1e-07, 0.00001, 1E5, 1e+16, 123456789012345678901, -0.0, -0, 2.5, true, null]";
const chart = (script) => ({
  ...code("show()", ""),
  outputs: [
    {
      data: {
        "text/html": [`<script>${script}</script>`],
        "application/json": { é: "NUMBERS", "😀": 1, "\uffee": 2, 10: 3, 9: 4 },
      },
      metadata: {},
      output_type: "display_data",
    },
  ],
});

function paired(formats = "ipynb,py:percent", numbers = NUMBERS) {
  const box = new Sandbox();
  box.env.JUPYTER_DATA_DIR = path.join(box.home, "jupyter");
  box.write("jupytext.toml", `formats = "${formats}"\n`);
  box.commitPair(ipynb([markdown("Tide tabel"), chart("draw()")]).replace('"NUMBERS"', numbers));
  /** Prints a line for each file. */
  const notary = (call, files = ["nb.ipynb"]) =>
    box.must(
      "python",
      "-c",
      `import sys, nbformat, nbformat.sign as s\nfor f in sys.argv[1:]: print(s.NotebookNotary().${call}(nbformat.read(f, 4)))`,
      ...files,
    );
  return { box, notary, isTrusted: () => notary("check_signature").trim() === "True" };
}

test("a trusted notebook stays trusted through edits of its text, and through fmt", () => {
  const { box, notary, isTrusted } = paired();
  notary("sign");
  box.edit("nb.py", "tabel", "table\n\n# %%\nx=1");
  expect(box.nbpair("sync").stdout).toContain("updated");
  expect(isTrusted()).toBe(true);
  expect(box.nbpair("fmt").stdout).toContain("formatted");
  expect(isTrusted()).toBe(true);
});

test("it stays trusted whichever cells are edited, added or removed, and with keys on both sides of its cells", () => {
  const { box, notary, isTrusted } = paired();
  const cells = ["a", "b", "c", "d"].flatMap((name) => [code(`${name} = 0`), chart(name)]);
  box.write("nb.ipynb", ipynb(cells).replace("{", '{"z": 1.0, "author": ["Ann"],'));
  box.nbpair("sync");
  notary("sign");
  const edits = [
    (text) => text.replace("a = 0", "a = 1"),
    (text) => text.replace("b = 0", "b = 1").replace("d = 0", "d = 1"),
    (text) => text.replace("# %%\nc = 0\n\n", ""),
    (text) => `${text}\n# %%\nshow()\n`,
  ];
  for (const edit of edits) {
    box.write("nb.py", edit(box.read("nb.py")));
    expect(box.nbpair("sync").stdout).toContain("updated");
    expect(isTrusted()).toBe(true);
  }
});

test("with no Python that works, the notebook is synced all the same, and only its trust is lost", () => {
  const { box, notary, isTrusted } = paired();
  notary("sign");
  box.script("python3", "process.exit(1);");
  box.edit("nb.py", "tabel", "table");
  const env = { PATH: box.home + path.delimiter + box.env.PATH };
  expect(box.spawn([...NBPAIR, "sync"], { env })).toMatchObject({ status: 0, stderr: "" });
  expect([box.sources("nb.ipynb")[0], isTrusted()]).toEqual(["Tide table", false]);
});

test("a notebook whose trust was withdrawn does not get it back", () => {
  const { box, notary, isTrusted } = paired();
  notary("sign");
  notary("unsign");
  box.edit("nb.py", "tabel", "table");
  expect(box.nbpair("sync").stdout).toContain("updated");
  expect(isTrusted()).toBe(false);
});

test("of many notebooks in one run, each stays as trusted as it was", () => {
  const { box, notary } = paired();
  const names = Array.from({ length: 30 }, (_, i) => `n${i}.ipynb`);
  const signed = names.filter((_, i) => i % 3 > 0);
  for (const name of names) box.write(name, ipynb([code("x=1"), chart(`draw("${name}")`)]));
  notary("sign", signed);
  expect(box.nbpair("fmt", ...names).stdout.match(/ipynb +formatted/g)).toHaveLength(names.length);
  const verdicts = notary("check_signature", names).split(/\s+/);
  expect(names.filter((_, i) => verdicts[i] === "True")).toEqual(signed);
});

test("outputs that come from a text are not trusted", () => {
  const { box, notary, isTrusted } = paired("ipynb,jupyter", "[]");
  notary("sign");
  box.edit("nb.jupyter", "draw()", "steal()");
  box.nbpair("sync");
  expect(box.read("nb.ipynb")).toContain("steal()");
  expect(isTrusted()).toBe(false);
});

test.each([
  ["trusted", ["sign"], [], true],
  ["trusted only after the cell was cut", [], ["sign"], false],
  ["trusted only until the cell was cut", ["sign"], ["unsign"], false],
])("an output returns to a notebook that was %s", (_, before, meanwhile, expected) => {
  const { box, notary, isTrusted } = paired();
  // Jupyter makes its secret and its database when it is first asked.
  for (const call of ["check_signature", ...before]) notary(call);
  const text = box.read("nb.py");
  box.edit("nb.py", "\n# %%\nshow()\n", "");
  box.nbpair("sync");
  for (const call of meanwhile) notary(call);
  box.write("nb.py", text.replace("tabel", "table"));
  box.nbpair("sync");
  expect([box.read("nb.ipynb").includes("draw()"), isTrusted()]).toEqual([true, expected]);
});
