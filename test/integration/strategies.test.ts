import { PAIR, stopped } from "../support/hooked.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const SIDES = [
  ["text", "nb.py", "nb.ipynb"],
  ["ipynb", "nb.ipynb", "nb.py"],
];

test.each(SIDES)("%s takes its inputs from %s, even if that is older", (strategy, source, other) => {
  const box = new Sandbox().commitPair();
  box.edit(source, "max(", "min(");
  box.age(source, 60);
  expect(box.nbpair("sync", "--strategy", strategy).status).toBe(0);
  expect(box.read(other)).toContain("min(");
});

test.each(SIDES)("%s refuses to overwrite an unsynced edit until it is told to", (strategy, source, other) => {
  const box = new Sandbox().commitPair();
  box.edit(other, "max(", "min(");
  box.edit(source, "'m'", "'cm'");
  expect(box.nbpair("sync", "--strategy", strategy)).toMatchObject(stopped(`${other}  holds an edit`, "min\\("));
  expect(box.nbpair("sync", "--strategy", strategy, "--prefer", strategy).status).toBe(0);
  expect(box.read(other)).toMatch(/'cm'[^]*max\(/);
});

test.each(SIDES)("%s with no base refuses only a newer twin", (strategy, source, other) => {
  const box = new Sandbox();
  box.write("nbpair.toml", `${PAIRING}strategy = "${strategy}"\n`);
  box.write("nb.ipynb", ipynb([code("x = 1")]));
  box.write("nb.py", "# %%\nx = 2\n");
  box.age(source, 60);
  expect(box.nbpair("sync")).toMatchObject(stopped(`${other}  holds an edit`));
  box.age(other, 120);
  expect(box.nbpair("sync").said).toContain(`${other}  updated from ${source}`);
});

test("timestamp takes the newest file whole, and undo has what it overwrote", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "sum(", "len(");
  box.age("nb.py", 60);
  box.edit("nb.ipynb", "max(", "min(");
  expect(box.nbpair("sync", "--strategy", "timestamp").status).toBe(0);
  expect(box.read("nb.py")).toMatch(/sum\([^]*min\(/);
  box.nbpair("undo");
  expect(box.nbpair("sync").status).toBe(0);
  for (const file of PAIR) expect(box.read(file)).toMatch(/level = len\([^]*min\(/);
});
