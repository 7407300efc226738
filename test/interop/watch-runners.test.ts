// Real commits of partly staged files beside a watcher, under each runner that hides unstaged changes meanwhile.
import path from "node:path";
import { commit, installInProject } from "../support/commits.ts";
import { PAIR } from "../support/hooked.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

const HOOK = "node_modules/.bin/nbpair hook";

/** `slow` is a hook that takes long enough for a watcher to act on the hidden state. */
const preCommit = (program) => (box, slow) => {
  const hook = (entry, id) => ({ id: `hook-${id}`, name: "hook", entry, language: "system", require_serial: true });
  const hooks = [slow, HOOK].map(hook);
  box.write(".pre-commit-config.yaml", JSON.stringify({ repos: [{ repo: "local", hooks }] }));
  box.must(program, "install");
};
const lefthook = (box, slow) => {
  box.write("lefthook.yml", JSON.stringify({ "pre-commit": { jobs: [{ run: slow }, { run: HOOK }] } }));
  box.must("node_modules/.bin/lefthook", "install");
};
const lintStaged = (command) => (box, slow) => {
  box.write(".lintstagedrc.json", JSON.stringify({ "*.{ipynb,py}": [slow, "nbpair hook"] }));
  box.write(".husky/pre-commit", `${command}\n`);
  box.must("node_modules/.bin/husky");
};

describe.each(
  [
    ["pre-commit", preCommit("pre-commit")],
    ["prek", preCommit("prek")],
    ["lefthook", lefthook],
    ["lint-staged", lintStaged("lint-staged")],
    // After a failure it does not put the changes back.
    ["lint-staged with no stash", lintStaged("lint-staged --no-stash"), [0]],
  ].map(([name, setUp, statuses = [0, 1]]) => ({ name, setUp, statuses })),
)("under $name", ({ setUp, statuses }) => {
  describe.each([
    ["tracked", ""],
    ["ignored", "*.ipynb\n"],
  ])("with the notebook %s", (_, ignored) => {
    test.each(statuses)("a hook's exit with %d leaves the unstaged edit in both files, and no word", async (status) => {
      const box = new Sandbox();
      box.env.PRE_COMMIT_HOME = path.join(box.home, "pre-commit");
      box.env.PREK_HOME = path.join(box.home, "prek");
      box.write(".gitignore", ignored);
      installInProject(box.commitPair(), "husky", "lefthook", "lint-staged");
      const seen = path.join(box.home, "seen.py");
      const body = `fs.copyFileSync("nb.py", ${JSON.stringify(seen)}); setTimeout(() => process.exit(${status}), 1000);`;
      setUp(box, box.script("slow", body));
      box.commitAll();

      const watcher = await watching(box);
      box.edit("nb.py", "'m'", "'ft'");
      await watcher.holds("nb.ipynb", "'ft'");
      box.git("add", "--update");
      box.edit("nb.ipynb", "max(", "min(");
      await watcher.holds("nb.py", "min(");
      await watcher.settle();
      const [before, said] = [box.snapshot(...PAIR), watcher.said()];

      expect(commit(box)).toMatchObject({ status });
      await watcher.settle();
      expect(box.read(seen)).not.toContain("min(");
      expect(box.snapshot(...PAIR)).toEqual(before);
      expect(watcher.said().replace(/^nbpair {2}Waiting.*\n/gm, "")).toBe(said);
      expect(box.spawn([...NBPAIR, "check", "nb.py"])).toMatchObject({ status: 0 });
    });
  });
});
