// On a disk that tells spellings apart, git's settings stand in for one that does not.
import fs from "node:fs";
import { commit, follow, installHook, passed, stopped } from "../../support/hooked.ts";
import { ipynb, tides } from "../../support/notebooks.ts";
import { IS_WINDOWS, Sandbox } from "../../support/sandbox.ts";

function renamedInCase(...renames) {
  const box = new Sandbox();
  box.git("config", "core.ignorecase", "true");
  installHook(box.commitPair(ipynb(tides()), "Notebooks/Tides"));
  for (const [from, to] of renames) fs.renameSync(box.path(from), box.path(to));
  return box;
}

/** Stages a file under the name that the index has for it. */
function stage(box, file, name) {
  box.git("update-index", "--cacheinfo", `100644,${box.git("hash-object", "-w", file).trim()},${name}`);
}

test.each([
  ["folder", "notebooks/Tides", [["Notebooks", "notebooks"]]],
  ["files", "Notebooks/tides", [".py", ".ipynb"].map((end) => [`Notebooks/Tides${end}`, `Notebooks/tides${end}`])],
])("a pair whose %s changed in case alone is committed under git's names", (_, stem, renames) => {
  const box = renamedInCase(...renames);
  box.edit(`${stem}.py`, "max(", "min(");
  stage(box, `${stem}.py`, "Notebooks/Tides.py");
  const first = commit(box);
  expect(first).toMatchObject(stopped("updated from"));
  expect(first.said).not.toContain("does not track");
  if (fs.existsSync(box.path("NOTEBOOKS"))) follow(box, first);
  else stage(box, `${stem}.ipynb`, "Notebooks/Tides.ipynb");
  expect(commit(box)).toMatchObject(passed);
  expect(box.git("show", "HEAD:Notebooks/Tides.ipynb")).toContain("min(");
});

test("git's base is found under the old spelling", () => {
  const box = renamedInCase(["Notebooks", "notebooks"]);
  fs.rmSync(box.path(".git/nbpair"), { recursive: true });
  box.edit("notebooks/Tides.py", "max(", "min(");
  box.edit("notebooks/Tides.ipynb", "'m'", "'cm'");
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.read("notebooks/Tides.py")).toMatch(/min\([^]*'cm'|'cm'[^]*min\(/);
  expect(box.nbpair("diff", "notebooks/Tides.ipynb").said).toMatch(/^-.*max\(/m);
});

test("the record follows, so that a stale tab is still noticed", () => {
  const box = renamedInCase();
  const stale = box.read("Notebooks/Tides.ipynb");
  box.edit("Notebooks/Tides.py", "max(", "min(");
  expect(box.nbpair("sync").status).toBe(0);
  fs.renameSync(box.path("Notebooks"), box.path("notebooks"));
  box.write("notebooks/Tides.ipynb", stale);
  expect(box.nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test("a commit that renames half a pair in case alone is told to rename the rest", () => {
  const box = renamedInCase();
  box.git("mv", "Notebooks/Tides.ipynb", "Notebooks/tides.ipynb");
  const first = commit(box);
  expect(first).toMatchObject(stopped("git mv Notebooks/Tides.py Notebooks/tides.py"));
  follow(box, first);
  expect(commit(box)).toMatchObject(passed);
});

test("accents that the disk keeps apart from their letters are git's composed ones", () => {
  const [composed, apart] = ["NFC", "NFD"].map((form) => "été".normalize(form));
  const box = installHook(new Sandbox().commitPair(ipynb(tides()), `${composed}/nb`));
  box.git("config", "core.precomposeunicode", "true");
  fs.renameSync(box.path(composed), box.path(apart));
  box.edit(`${apart}/nb.py`, "max(", "min(");
  stage(box, `${apart}/nb.py`, `${composed}/nb.py`);
  expect(commit(box)).toMatchObject(stopped("updated from"));
  stage(box, `${apart}/nb.ipynb`, `${composed}/nb.ipynb`);
  expect(commit(box)).toMatchObject(passed);
});

if (!IS_WINDOWS && process.platform !== "darwin") {
  test("where the disk and git tell case apart, so does the hook", () => {
    const box = installHook(new Sandbox().commitPair());
    box.write("NB.ipynb", ipynb(tides().slice(1)));
    box.git("add", "NB.ipynb");
    expect(commit(box)).toMatchObject(stopped("NB.py  created", "git add NB.py"));
  });
}
