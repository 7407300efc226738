// With reftable, stashes and git's pseudo-refs are no files.
import { currentTools } from "../support/commits.ts";
import { PAIR } from "../support/hooked.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

function withReftable() {
  const box = currentTools(new Sandbox({ git: false }));
  box.git("init", "--quiet", "--initial-branch=main", "--ref-format=reftable");
  box.commitPair().edit("nb.py", "max(", "min(");
  box.must(...NBPAIR, "sync");
  return box;
}

test("an edit that came back from the stash can be taken back", () => {
  const box = withReftable();
  box.git("stash", "push", "--quiet");
  box.must(...NBPAIR, "sync");
  box.git("stash", "pop", "--quiet");
  box.edit("nb.py", "min(", "max(");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  for (const file of PAIR) expect(box.read(file)).toContain("max(");
});

test("a stash of one file is followed with no question, since git keeps the edit", () => {
  const box = withReftable();
  box.git("stash", "push", "--quiet", "nb.ipynb");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("nb.py")).toContain("max(");
});
