import { ipynb, tides } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";

const NAMES = ["ignored/changed", "ignored/earlier", "tracked"];

function edited() {
  const box = new Sandbox();
  box.write(".gitignore", "ignored/*.ipynb\n");
  for (const name of NAMES) box.commitPair(ipynb(tides()), name);
  box.edit("ignored/earlier.py", "max", "min");
  box.commitAll();
  for (const name of ["ignored/changed", "tracked"]) box.edit(`${name}.py`, "max", "min");
  box.commitAll();
  return box;
}

const followed = (box) => NAMES.filter((name) => box.read(`${name}.ipynb`).includes("peak = min"));

test("only ignored twins of what changed since the revision follow, and all of them after a clone", () => {
  const box = edited();
  expect(box.nbpair("sync", "--since", "HEAD~").status).toBe(0);
  expect(followed(box)).toEqual(["ignored/changed"]);
  expect(box.nbpair("sync", "--since", "0".repeat(40)).status).toBe(0);
  expect(followed(box)).toEqual(["ignored/changed", "ignored/earlier"]);
});

test.each([
  [["--since", "nowhere"], "nowhere"],
  [["--since=--output=x"], "git failed"],
  [["--since", "HEAD", "nb.py"], "takes no paths"],
])("sync %j is refused", (args, expected) => {
  const box = new Sandbox();
  box.commitAll();
  expect(box.nbpair("sync", ...args)).toMatchObject({ status: 2, said: expect.stringContaining(expected) });
  expect(box.git("status", "--porcelain")).toBe("");
});
