import { commit, follow, hooked, PAIR, passed, stopped, whileHidden } from "../../support/hooked.ts";
import { NBPAIR, Sandbox } from "../../support/sandbox.ts";

test("a staged pair in step passes, whatever else is in the work tree", () => {
  const box = hooked();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("add", "--all");
  box.edit("nb.py", "sum(heights)", "draft()");
  box.write("nb.ipynb", "half a save");
  const before = box.snapshot(...PAIR);
  expect(commit(box)).toMatchObject(passed);
  expect(box.snapshot(...PAIR)).toEqual(before);
});

test("staging one side keeps the unstaged edit of the other", () => {
  const box = hooked();
  box.edit("nb.ipynb", "sum(heights)", "draft()");
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  for (const file of PAIR) expect(box.git("show", `HEAD:${file}`)).toMatch(/draft\(\)[^]*min\(/);
});

test("a twin that is in step but not staged stops the commit", () => {
  const box = hooked();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("add", "nb.py");
  expect(commit(box)).toMatchObject(stopped("nb.ipynb  has changes", "git add nb.ipynb\n"));
});

test("git commit PATH cannot commit half a pair, and says why", () => {
  const box = hooked();
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("add", "--all");
  expect(commit(box, "nb.py")).toMatchObject(stopped("nb.ipynb", "Name it in `git commit` too"));
  expect(commit(box, ...PAIR)).toMatchObject(passed);
});

test("git commit --amend is judged like any commit", () => {
  const box = hooked();
  box.edit("nb.ipynb", "max(", "min(");
  expect(commit(box, "--all", "--amend")).toMatchObject(stopped("nb.py  updated from nb.ipynb \\(1 cell edited\\)"));
  expect(commit(box, "--all", "--amend")).toMatchObject(passed);
});

test("a commit of other files passes over a pair that is out of step, unless --all is given", () => {
  const box = hooked();
  box.edit("nb.py", "max(", "min(");
  box.write("other.py", "x = 1\n");
  box.git("add", "other.py");
  expect(commit(box)).toMatchObject(passed);
  expect(box.nbpair("hook", "--all")).toMatchObject(stopped("nb.ipynb  updated"));
});

test("a formatter judges what is staged, not what is in the work tree", () => {
  const box = new Sandbox().commitPair();
  const tidy = box.script("tidy", 'process.stdout.write(fs.readFileSync(0, "utf8").replaceAll("ugly", "tidy"));');
  box.edit("nb.py", "max(", "ugly(");
  box.nbpair("sync");
  box.git("add", "--all");
  box.nbpair("sync", "--pipe", tidy);
  expect(box.nbpair("hook", "--pipe", tidy)).toMatchObject(stopped("git add nb.ipynb nb.py"));
  box.git("add", "--all");
  box.edit("nb.py", "sum(", "ugly(");
  expect(box.nbpair("hook", "--pipe", tidy)).toMatchObject(passed);
});

test.each(["nb", 'é "q"'])("what pre-commit hides of %s is not taken for a removal", (name) => {
  const box = new Sandbox().commitPair(undefined, name);
  box.edit(`${name}.py`, "max(", "min(");
  box.nbpair("sync");
  box.edit(`${name}.py`, "sum(", "len(");
  box.git("add", `${name}.py`);
  const before = box.snapshot(`${name}.py`, `${name}.ipynb`);
  const result = whileHidden(box, (options) => box.spawn([...NBPAIR, "hook", "--fmt", `${name}.py`], options));
  expect(result).toMatchObject(stopped("hidden while hooks run", "First run: .* hook --fmt", "git add"));
  expect(box.snapshot(`${name}.py`, `${name}.ipynb`)).toEqual(before);
});

test("the patch of an earlier run of pre-commit hides nothing", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.ipynb", "sum(", "len(");
  box.git("diff", `--output=${box.home}/patch${Math.floor(Date.now() / 1000)}-${2 ** 22 + 1}`);
  box.git("restore", "nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  const env = { PRE_COMMIT: "1", PRE_COMMIT_HOME: box.home };
  expect(box.spawn([...NBPAIR, "hook", "nb.py"], { env })).toMatchObject(stopped("nb.ipynb  updated from nb.py"));
});

test("nor does the patch that lint-staged leaves behind when the changes are back", () => {
  const box = hooked();
  box.edit("nb.py", "sum(", "len(");
  box.git("diff", "--output=.git/lint-staged_unstaged.patch");
  box.edit("nb.ipynb", "max(", "min(");
  box.git("add", "nb.ipynb");
  expect(commit(box)).toMatchObject(stopped("nb.py +updated from nb.ipynb"));
});

test("under pre-commit, no names means no pair", () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.git("add", "--all");
  expect(box.spawn([...NBPAIR, "hook"], { env: { PRE_COMMIT: "1" } })).toMatchObject(passed);
  box.git("rm", "--quiet", "nb.ipynb");
  expect(box.spawn([...NBPAIR, "hook"], { env: { PRE_COMMIT: "1" } })).toMatchObject(stopped("is deleted"));
});
