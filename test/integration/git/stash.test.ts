import { PAIR, passed, stopped } from "../../support/hooked.ts";
import { Sandbox } from "../../support/sandbox.ts";

/** An edit of the text was synced, and is not committed. */
function synced(box = new Sandbox()) {
  box.commitPair();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  return box;
}

function syncDuringStash(box) {
  box.git("stash", "push", "--quiet");
  expect(box.nbpair("sync").status).toBe(0);
  box.git("stash", "pop", "--quiet");
}

test("an edit of a pair that came back from the stash is carried", () => {
  const box = synced();
  syncDuringStash(box);
  box.edit("nb.py", "min(", "abs(");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("abs(");
});

test("an ignored notebook follows its text into the stash and back", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  syncDuringStash(synced(box));
  expect(box.read("nb.ipynb")).toContain("max(");
  expect(box.nbpair("sync").status).toBe(0);
  for (const file of PAIR) expect(box.read(file)).toContain("min(");
});

test.each([
  ["nb.py", "text"],
  ["nb.ipynb", "ipynb"],
])("an edit that was taken back in %s before the stash does not return unasked", (file, side) => {
  const box = synced();
  box.git("restore", file);
  syncDuringStash(box);
  const before = box.snapshot(...PAIR);
  expect(box.nbpair("sync")).toMatchObject(stopped("either may hold the edit"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(box.nbpair("sync", "--prefer", side).status).toBe(0);
  for (const each of PAIR) expect(box.read(each)).toContain("max(");
  expect(box.nbpair("sync")).toMatchObject(passed);
});
