// git commands under an open tab, in real JupyterLab.
import { eventually, expectInBoth, serve, tides } from "../support/jupyter.ts";
import { Window } from "../support/lab.ts";
import { Sandbox } from "../support/sandbox.ts";

/** The branch `low` has other code with its own output, and `bare` has no notebook. */
async function branchesInLab() {
  const box = new Sandbox().commitPair(tides());
  box.write(".git/info/exclude", ".ipynb_checkpoints\n");
  const git = (...args) => box.git(args[0], "--quiet", ...args.slice(1));
  git("branch", "--move", "high");
  git("switch", "--create", "low");
  box.write("nb.ipynb", box.read("nb.ipynb").replace("max(", "min(").replace('"7\\n"', '"2\\n"'));
  box.nbpair("sync");
  box.commitAll();
  git("switch", "--create", "bare");
  git("rm", "nb.ipynb", "nb.py");
  box.commitAll();
  git("switch", "high");
  return { box, git, tab: await Window.withNotebook(await serve(box)) };
}

test("a clean tab shows each branch's and each stash's code with its own outputs, and saves those", async () => {
  const { box, git, tab } = await branchesInLab();
  git("switch", "low");
  await tab.prints("min(heights)", "2");
  await tab.shoot("switched");
  await tab.save();
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "2\n"]);

  await tab.retype("min(heights)", "peak = 6 * 7");
  await tab.press("Control+Enter");
  await tab.prints("6 * 7", "42");
  await tab.save();
  git("stash");
  await tab.prints("min(heights)", "2");
  box.git("stash", "pop", "--quiet");
  await tab.prints("6 * 7", "42");
  git("restore", ".");
  await tab.prints("min(heights)", "2");
  git("switch", "high");
  await tab.prints("max(heights)", "7");
  git("merge", "low");
  await tab.prints("min(heights)", "2");
  await tab.save();
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "2\n"]);
  expect([box.git("status", "--short", "nb.py"), await tab.dialog.count(), await tab.toasts.count()]).toEqual([
    "",
    0,
    0,
  ]);
});

test("an unsaved edit goes into no other branch without an answer", async () => {
  const { box, git, tab } = await branchesInLab();
  const asks = (title) => tab.dialog.getByText(title).waitFor();
  await tab.retype("print(level)", "print(level, 'm')");
  git("switch", "low");
  await asks("nb.ipynb has unsaved work from the branch high");
  await tab.shoot("unsaved-on-other-branch");
  await tab.choose("Later");

  git("switch", "bare");
  await tab.toasts.getByText("nb.ipynb is not on the branch bare").waitFor();
  await tab.cell("print(level").click();
  await tab.press("Control+s");
  await asks("nb.ipynb is not on the branch bare");
  await tab.shoot("not-on-branch");
  await tab.choose("Later");
  await tab.looks(1);
  expect([box.git("status", "--short"), await tab.unsaved.count(), await tab.dialog.count()]).toEqual(["", 1, 0]);

  git("switch", "high");
  await eventually(async () => expect(await tab.toasts.count()).toBe(0));
  git("switch", "low");
  await tab.choose("Bring it here");
  await tab.prints("min(heights)", "2");
  await tab.save();
  expectInBoth(box, "print(level, 'm')", "min(heights)");
  expect(box.outputs("nb.ipynb").at(-1)).toBe("2\n");
});
