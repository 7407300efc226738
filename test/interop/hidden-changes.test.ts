// Real commits of partly staged files, under each runner that hides unstaged changes.
import fs from "node:fs";
import path from "node:path";
import { commit, currentTools, installInProject } from "../support/commits.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const NBPAIR_HOOK = {
  id: "nbpair",
  name: "nbpair",
  entry: "node_modules/.bin/nbpair hook",
  language: "system",
  require_serial: true,
  always_run: true,
};
const BLACK = { id: "black", name: "black", entry: "black --quiet", language: "system", types: ["python"] };

const preCommit =
  (program, ...hooks) =>
  (box) => {
    box.env.PRE_COMMIT_HOME = path.join(box.home, "pre-commit");
    box.env.PREK_HOME = path.join(box.home, "prek");
    box.write(".pre-commit-config.yaml", JSON.stringify({ repos: [{ repo: "local", hooks }] }));
    box.must(program, "install");
  };
const husky =
  (tasks, ...lines) =>
  (box) => {
    box.write(".lintstagedrc.json", JSON.stringify(tasks));
    box.write(".husky/pre-commit", `${lines.join("\n")}\n`);
    box.must("node_modules/.bin/husky");
  };
const lefthook = (box) => {
  box.must(...NBPAIR, "init", "--runner", "lefthook");
  box.must("node_modules/.bin/lefthook", "install");
};

function inLinkedWorktree() {
  const box = currentTools(new Sandbox());
  box.commitAll();
  box.git("worktree", "add", "--quiet", "../linked");
  box.root = path.join(box.home, "linked");
  return box;
}

function withReftable() {
  const box = currentTools(new Sandbox({ git: false }));
  box.git("init", "--quiet", "--ref-format=reftable");
  return box;
}

/** Commits, and pastes what each stop advises into a shell that has no nbpair on its PATH. Returns the stops. */
function commitAsTold(box) {
  const stops = [];
  for (let result; (result = commit(box)).status !== 0;) {
    expect(stops.push(result.said)).toBeLessThan(5);
    const advised = [...result.said.matchAll(/First run: (.*)|(git add .*)/g)].map(([, first, add]) => first ?? add);
    // A formatter gives no advice.
    for (const command of advised.length > 0 ? advised : ["git add nb.py"]) box.must("sh", "-c", command);
  }
  return stops.join("");
}

describe.each([
  ["pre-commit, after Black", preCommit("pre-commit", BLACK, NBPAIR_HOOK)],
  ["pre-commit, before Black", preCommit("pre-commit", NBPAIR_HOOK, BLACK)],
  ["prek", preCommit("prek", NBPAIR_HOOK)],
  ["lefthook", lefthook],
  ["husky, after lint-staged", husky({ "*.py": "black --quiet" }, "lint-staged", "nbpair hook")],
  ["husky, as a task of lint-staged", husky({ "*.{ipynb,py}": "nbpair hook" }, "lint-staged")],
  ["the current lefthook, in a linked worktree", lefthook, inLinkedWorktree],
  ["the current lint-staged, with reftable", husky({ "*.{ipynb,py}": "nbpair hook" }, "lint-staged"), withReftable],
])("under %s", (name, setUp, start = () => new Sandbox()) => {
  function repository() {
    const box = start().commitPair();
    box.must("black", "--quiet", "nb.py");
    box.must(...NBPAIR, "sync");
    installInProject(box, "husky", "lefthook", "lint-staged");
    setUp(box);
    box.commitAll();
    return box;
  }

  function expectCommitted(box, pattern) {
    for (const file of ["nb.py", "nb.ipynb"]) expect(box.git("show", `HEAD:${file}`)).toMatch(pattern);
    expect(box.git("stash", "list")).toBe("");
  }

  test("an edit of the notebook is committed with no question", () => {
    const box = repository();
    box.edit("nb.ipynb", "level = sum(heights)", "level=sum(heights)/3");
    box.git("add", "nb.ipynb");
    expect(commitAsTold(box)).not.toContain("--prefer");
    expectCommitted(box, /Black|after lint/.test(name) ? /level = sum\(heights\) \/ 3/ : /level=sum\(heights\)\/3/);
  });

  test("a hidden line stays in its cell when its file needs an edit of the notebook", () => {
    const box = repository();
    box.edit("nb.py", "max(heights)", "max(heights, default=0)");
    box.edit("nb.ipynb", "[2, 7, 4]\\n", "[2, 7, 4]\\nnorth = 1\\nsouth = 2\\n");
    box.git("add", "--all");
    box.edit("nb.py", "sum(heights)\n", "sum(heights)\nlevel = round(level)\n");
    commitAsTold(box);
    expectCommitted(box, /south = 2[^]*sum\(heights\)\W+n?\W*level = round\(level\)[^]*default=0/);
  });

  test("a cell that is hidden in the text keeps its outputs", () => {
    const box = repository();
    box.edit("nb.py", "max(", "min(");
    box.git("add", "nb.py");
    fs.appendFileSync(box.path("nb.py"), "\n# %%\nprint(forecast)\n");
    box.must(...NBPAIR, "sync");
    box.edit(
      "nb.ipynb",
      '"outputs": []',
      '"outputs": [{"name": "stdout", "output_type": "stream", "text": ["storm"]}]',
    );
    commitAsTold(box);
    expectCommitted(box, /min\(/);
    box.must(...NBPAIR, "sync");
    expect(box.outputs("nb.ipynb").at(-1)).toBe("storm");
  });
});
