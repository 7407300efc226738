import { commit, follow, hooked, installHook, passed, stopped } from "../../support/hooked.ts";
import { Sandbox } from "../../support/sandbox.ts";

function checkoutOf(folder) {
  const box = new Sandbox();
  box.write("jupytext.toml", '[formats]\n"notebooks/" = "ipynb"\n"scripts/" = "py:percent"\n');
  installHook(box.commitPair(undefined, "notebooks/nb"));
  box.git("sparse-checkout", "set", "--cone", folder);
  return box;
}

test.each([
  ["scripts", "scripts/nb.py", "notebooks/nb.ipynb"],
  ["notebooks", "notebooks/nb.ipynb", "scripts/nb.py"],
])("with only %s checked out, the twin is judged in the index", (folder, present, absent) => {
  const box = checkoutOf(folder);
  for (const args of [["check"], ["sync"], ["hook", "--all"]]) expect(box.nbpair(...args)).toMatchObject(passed);
  expect(box.nbpair("status").stdout).toContain("in step");

  box.edit(present, "max(", "min(");
  expect(box.nbpair("status").stdout).toContain("is ahead");
  expect(box.nbpair("check")).toMatchObject(stopped("outside the sparse checkout"));
  box.git("add", present);
  const first = commit(box);
  expect(box.exists(absent)).toBe(false);
  follow(box, first);
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("show", `HEAD:${absent}`)).toContain("min(");
});

test.each(["--assume-unchanged", "--skip-worktree"])("a twin marked %s is not committed out of step", (mark) => {
  const box = hooked();
  box.git("update-index", mark, "nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  expect(commit(box)).toMatchObject(stopped("told to overlook it"));
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("show", "HEAD:nb.ipynb")).toContain("min(");
});
