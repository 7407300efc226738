import fs from "node:fs";
import path from "node:path";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { display, error, picture, png, ran } from "../support/outputs.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

function withNotebook(cells) {
  const box = new Sandbox();
  box.write("nb.ipynb", ipynb(cells));
  return box;
}

const cellsOf = (box, ...args) => JSON.parse(box.nbpair("show", "--json", ...args).stdout).cells;

test("a twin is shown with its lines and its notebook's outputs, and no file changes", () => {
  const failed = ran("1 / 0", [error("\x1b[31mZeroDivisionError\x1b[0m: by zero")]);
  const box = new Sandbox().commitPair(ipynb([markdown("# Tides"), code("print(7)", "7\n"), failed, code("later()")]));
  box.edit("nb.py", "# # Tides", "# # Waves");
  const before = box.snapshot("nb.py", "nb.ipynb");
  const at = (text) => `\`nb.py:${box.read("nb.py").split("\n").indexOf(text) + 1}\``;
  const blocks = [
    "# `nb.py`",
    `## Cell 1, ${at("# # Waves")}`,
    "```markdown\n# Waves\n```",
    `## Cell 2, ${at("print(7)")}`,
    "```python\nprint(7)\n```",
    "stdout:\n```\n7\n```",
    `## Cell 3, ${at("1 / 0")}`,
    "```python\n1 / 0\n```",
    "error:\n```\nZeroDivisionError: by zero\n```",
    `## Cell 4, ${at("later()")}`,
    "```python\nlater()\n```",
    "Not run.",
  ];
  expect(box.nbpair("show", "nb.py")).toMatchObject({ status: 0, said: `${blocks.join("\n\n")}\n` });
  expect(box.snapshot("nb.py", "nb.ipynb")).toEqual(before);
});

test("one cell, which is stale", () => {
  const box = withNotebook([code("low = 2", ""), { ...code("print(low * 2)", "2\n"), execution_count: null }]);
  const { stdout } = box.nbpair("show", "nb.ipynb", "--cell", "2");
  expect(stdout).toMatch(/^# `nb.ipynb`\n\n## Cell 2\n[^]*Stale: /);
  expect(cellsOf(box, "nb.ipynb")).toMatchObject([
    { cell: 1, stale: false, count: 1, file: null, line: null, outputs: [] },
    { cell: 2, stale: true, source: "print(low * 2)", outputs: [{ type: "stdout", text: "2", clipped: false }] },
  ]);
});

test("a long output is clipped in the middle, unless --full is given", () => {
  const log = Array.from({ length: 500 }, (_, n) => `epoch ${n}`).join("\n");
  const box = withNotebook([code("fit()", log)]);
  expect(box.nbpair("show", "nb.ipynb").stdout).toContain("epoch 19\n[... 460 lines left out ...]\nepoch 480\n");
  expect(cellsOf(box, "nb.ipynb", "--full")[0].outputs).toEqual([{ type: "stdout", text: log, clipped: false }]);
});

test("an image becomes a private file outside the work tree, and expired ones go", () => {
  const box = withNotebook([ran("plot()", [display(picture(3, 2))])]);
  const [{ image }] = cellsOf(box, "nb.ipynb")[0].outputs;
  expect(fs.readFileSync(image)).toEqual(png(3, 2));
  expect(fs.statSync(path.dirname(image)).mode & 0o777).toBe(0o700);
  expect(box.git("status", "--porcelain", "--ignored")).toBe("?? nb.ipynb\n");

  const expired = path.join(path.dirname(image), "expired.png");
  box.write(expired, "");
  for (const file of [image, expired]) box.age(file, 8 * 86_400);
  expect(box.nbpair("show", "nb.ipynb").stdout).toContain(`![image](<${image}>)`);
  expect([image, expired].map(box.exists)).toEqual([true, false]);
});

test("without a cache that can be written, the text is still shown", () => {
  const box = withNotebook([ran("plot()", [display(picture(3, 2))]), code("print(7)", "7\n")]);
  const env = { XDG_CACHE_HOME: box.path("nb.ipynb") };
  const { status, stdout, stderr } = box.spawn([...NBPAIR, "show", "nb.ipynb"], { env });
  expect(stdout).toMatch(/Not shown: `image\/png`[^]*\n7\n/);
  expect([status, stderr]).toEqual([0, expect.stringContaining("XDG_CACHE_HOME")]);
});

test.each([
  [[], "show takes one notebook"],
  [["nb.ipynb", "--cell", "0"], "--cell takes a number from 1"],
  [["nb.ipynb", "--cell", "2"], "has no cell 2: it has 1 cell"],
  [["gone.ipynb"], "gone.ipynb"],
  [["."], "folder"],
])("%j is refused", (args, cause) => {
  const said = withNotebook([code("x")]).nbpair("show", ...args);
  expect(said).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(cause) });
});
