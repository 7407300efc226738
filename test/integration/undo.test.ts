import fs from "node:fs";
import { refused } from "../support/hooked.ts";
import { ipynb, tides } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";

const runsIn = (box) => JSON.parse(box.nbpair("undo", "--list", "--json").stdout).runs;

test("undo restores what a write replaced, keeps a later edit, and can be undone", () => {
  const box = new Sandbox().commitPair();
  const original = box.read("nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.edit("nb.ipynb", "'m'", "'cm'");
  const later = box.read("nb.ipynb");
  expect(box.nbpair("undo")).toMatchObject({ status: 0, stdout: expect.stringContaining("nb.ipynb  restored") });
  expect(box.read("nb.ipynb")).toBe(original);
  box.nbpair("undo");
  expect(box.read("nb.ipynb")).toBe(later);
});

test("a path picks its own pair's last write, and --run an earlier one", () => {
  const box = new Sandbox().commitPair(ipynb(tides()), "a").commitPair(ipynb(tides()), "b");
  for (const [from, to] of [
    ["max(", "min("],
    ["min(", "any("],
  ]) {
    for (const name of ["a", "b"]) box.edit(`${name}.py`, from, to);
    box.nbpair("sync");
  }
  const [, earlier] = runsIn(box);
  box.nbpair("undo", "a.py");
  expect([box.sources("a.ipynb")[3], box.sources("b.ipynb")[3]].join()).toMatch(/min\([^]*any\(/);
  box.nbpair("undo", "b.ipynb", "--run", earlier.id);
  expect(box.read("b.ipynb")).toContain("max(");
});

test.each([true, false])("a conversion's victim comes back, and a created file goes (git: %s)", (git) => {
  const box = new Sandbox({ git });
  box.write("nb.ipynb", ipynb(tides()));
  box.nbpair("--to", "py", "nb.ipynb");
  expect(box.nbpair("--to", "ipynb", "nb.py").said).toContain("Its outputs are gone");
  box.nbpair("undo", "nb.ipynb");
  expect(box.read("nb.ipynb")).toBe(ipynb(tides()));
  box.nbpair("undo", "nb.py");
  expect(box.exists("nb.py")).toBe(false);
});

test("with nothing kept, undo says so", () => {
  expect(new Sandbox().nbpair("undo")).toMatchObject(refused("no write to take back"));
});

test("the store drops runs that are too old, too many or too large, but never the last", () => {
  const box = new Sandbox().commitPair();
  const store = box.path(".git/nbpair/undo");
  const plant = (age, bytes) => {
    const name = `${String(Date.now() - age).padStart(15, "0")}-1-${bytes}`;
    fs.mkdirSync(`${store}/${name}`, { recursive: true });
    return `${store}/${name}`;
  };
  const write = (from, to) => (box.edit("nb.py", from, to), box.nbpair("sync"));
  const [recent, large, old] = [plant(60_000, 1), plant(120_000, 600 * 2 ** 20), plant(15 * 86_400_000, 1)];
  write("max(", "min(");
  expect([recent, large, old].map(fs.existsSync)).toEqual([true, false, false]);
  for (let i = 0; i < 250; i++) plant(3_600_000 + 1000 * i, 1);
  write("min(", "any(");
  expect(fs.readdirSync(store)).toHaveLength(200);
  box.nbpair("undo");
  expect(box.read("nb.ipynb")).toContain("min(");
});

test("copies stay usable after the repository is moved", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  fs.renameSync(box.root, (box.root = `${box.home}/moved`));
  box.nbpair("undo");
  expect(box.read("nb.ipynb")).toContain("max(");
});
