import { PAIR, passed, stopped } from "../../support/hooked.ts";
import { NBPAIR, Sandbox } from "../../support/sandbox.ts";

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

test("an edit that came back from the stash can be taken back in the file that it was made in", () => {
  const box = synced();
  syncDuringStash(box);
  box.edit("nb.py", "min(", "max(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.ipynb")).toContain("max(");
  expect(box.nbpair("sync")).toMatchObject(passed);
});

test("git restore of its twin is asked about, as without the stash", () => {
  const box = synced();
  syncDuringStash(box);
  box.git("restore", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject(stopped("nb.ipynb  has lost an edit"));
});

test("an edit that a pop brought to both files is not erased by restoring one, also after a rename", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", "max(", "min(");
  box.must(...NBPAIR, "sync");
  box.git("stash");
  box.must(...NBPAIR, "sync");
  box.git("stash", "pop");
  for (const extension of ["ipynb", "py"]) box.git("mv", `nb.${extension}`, `to.${extension}`);
  box.must(...NBPAIR, "sync");
  box.git("restore", "to.ipynb");
  expect(box.nbpair("sync")).toMatchObject(stopped("to.ipynb  has lost an edit"));
  expect(box.read("to.py")).toContain("min(");
});
