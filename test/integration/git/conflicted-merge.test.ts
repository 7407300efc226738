import { commit, follow, hooked, installHook, PAIR, passed, stopped } from "../../support/hooked.ts";
import { code, ipynb } from "../../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../../support/sandbox.ts";

/** Both branches edit the last cell and run it; theirs also changes and runs the one before. */
function diverged(prepare?) {
  const box = hooked(prepare);
  const branch = (...edits) => {
    for (const [from, to] of edits) box.edit("nb.ipynb", from, to);
    box.nbpair("sync");
    box.commitAll();
  };
  box.git("switch", "--quiet", "--create", "topic");
  branch(["max(", "min("], ['"7\\n"', '"2\\n"'], ["sum(", "len("], ['"13\\n"', '"three\\n"']);
  box.git("switch", "--quiet", "main");
  branch(["max(", "any("], ['"7\\n"', '"True\\n"']);
  return box;
}

const resolve = (box, line) => box.write("nb.py", box.read("nb.py").replace(/^<{7}[^]*^>{7}.*/m, line));

const DRIVERS = {
  "no driver": undefined,
  "nbpair's driver": (box) => {
    box.git("config", "merge.nbpair.driver", `${NBPAIR.map((word) => `'${word}'`).join(" ")} merge -- %O %A %B %L %P`);
    box.write(".gitattributes", "*.ipynb merge=nbpair\n");
  },
  "notebooks marked binary": (box) => box.write(".gitattributes", "*.ipynb -merge\n"),
};

describe.each(Object.keys(DRIVERS))("with %s", (driver) => {
  test.each(["merge", "rebase"])("after a conflicted %s, the notebook is rebuilt from the resolved text", (how) => {
    const box = diverged(DRIVERS[driver]);
    expect(box.spawn(["git", how, "topic"]).status).not.toBe(0);
    const conflicted = box.snapshot(...PAIR);
    expect(box.nbpair("sync")).toMatchObject(stopped("nb.py:\\d+  holds git's conflict markers"));
    expect(box.snapshot(...PAIR)).toEqual(conflicted);

    resolve(box, "peak = min(heights)");
    expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
    expect(box.sources("nb.ipynb")[3]).toBe("peak = min(heights)\nprint(peak)");
    expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "three\n", "2\n"]);
    expect(box.nbpair("sync")).toMatchObject(passed);

    box.edit("nb.ipynb", "# Tides", "# Spring tides");
    expect(box.nbpair("sync").said).toContain("nb.py  updated from nb.ipynb");
    expect(commit(box, "--all")).toMatchObject(passed);
  });
});

test("a notebook that was staged with its markers is rebuilt too", () => {
  const box = diverged();
  box.spawn(["git", "merge", "topic"]);
  resolve(box, "peak = any(heights)");
  box.git("add", "--all");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "three\n", "True\n"]);
});

test("a lesson on git may hold conflict markers", () => {
  const lesson = code("%%writefile a.txt\n<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> topic");
  const box = installHook(new Sandbox().commitPair(ipynb([lesson, code("x = 1")])));
  box.edit("nb.py", "x = 1", "x = 2");
  follow(box, commit(box, "--all"));
  expect(commit(box, "--all")).toMatchObject(passed);
});

test("a line typed into the unmerged notebook is merged, not overwritten", () => {
  const box = diverged();
  box.spawn(["git", "merge", "topic"]);
  box.git("checkout", "--ours", "nb.ipynb");
  box.edit("nb.ipynb", "# Tides", "# Spring tides");
  resolve(box, "peak = min(heights)");
  expect(box.nbpair("sync").status).toBe(0);
  for (const file of PAIR) expect(box.read(file)).toMatch(/Spring tides[^]*level = len\([^]*peak = min\(/);
  expect(commit(box, "--all")).toMatchObject(passed);
});

test("the driver's markers in an unpaired notebook are not committed", () => {
  const box = diverged(DRIVERS["nbpair's driver"]);
  for (const branch of ["topic", "main"]) {
    box.git("switch", "--quiet", branch);
    box.git("rm", "--quiet", "jupytext.toml", "nb.py");
    box.commitAll();
  }
  expect(box.spawn(["git", "merge", "topic"]).status).not.toBe(0);
  expect(commit(box, "--all")).toMatchObject(stopped("nb.ipynb:cell 4  holds git's conflict markers"));
});

test("a merge can be aborted after an ignored notebook has followed its text", () => {
  const box = new Sandbox();
  box.write(".gitignore", "*.ipynb\n");
  box.commitPair().git("switch", "--quiet", "--create", "topic");
  box.edit("nb.py", "max(", "min(");
  box.commitAll();
  box.git("switch", "--quiet", "main");
  box.git("merge", "--quiet", "--no-ff", "--no-commit", "topic");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("min(");
  box.git("merge", "--abort");
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.read("nb.ipynb")).toContain("max(");
});
