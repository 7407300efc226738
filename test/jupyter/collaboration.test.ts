// Two people on one notebook, with jupyter-collaboration.
import { eventually, expectInBoth, serve, tides } from "../support/jupyter.ts";
import { Window } from "../support/lab.ts";
import { Sandbox } from "../support/sandbox.ts";

const extensions = ["nbpair", "collaboration"];

async function twoWindows(box, config) {
  const server = await serve(box, { extensions, config });
  const one = await Window.withNotebook(server);
  const two = await Window.withNotebook(server, "nb.ipynb", { workspace: "two" });
  expect(server.log()).toContain("Initializing room json:notebook");
  return { one, two };
}

test("a shared notebook is paired, and follows its script once while someone types", async () => {
  const box = new Sandbox();
  box.write("nb.ipynb", tides());
  const { one, two } = await twoWindows(box);
  await one.command("Pair Notebook…");
  await one.choose("Pair");
  await eventually(() => box.edit("nb.py", "max(heights)", "min(heights)"));
  for (const tab of [one, two]) await tab.prints("min(heights)", "7");

  await two.retype("print(level)", "print(level)  # ");
  for (const round of [1, 2, 3]) {
    box.edit("nb.py", "# %%\npeak", `# %%\nstep = ${round}\n\n# %%\npeak`);
    await two.page.keyboard.type(`word${round} `, { delay: 150 });
    await one.shows(`step = ${round}`);
  }
  await eventually(() => expectInBoth(box, "# word1 word2 word3", "step = 1", "step = 2", "step = 3"));
  for (const tab of [one, two]) {
    await tab.looks(2);
    expect([await tab.cell("step = ").count(), await tab.dialog.count(), await tab.toasts.count()]).toEqual([3, 0, 0]);
  }
  await one.shoot("collaboration");
  expect(box.read("nb.ipynb")).not.toContain("nbpair");
});

test("a shared notebook keeps unsaved work through a conflict and a switch of branch", async () => {
  const box = new Sandbox().commitPair(tides());
  box.git("branch", "earlier");
  const { one, two } = await twoWindows(box, "c.YDocExtension.document_save_delay = None");
  await one.retype("max(heights)", "peak = heights[0]");
  await two.shows("heights[0]");
  box.edit("nb.py", "max(heights)", "min(heights)");
  box.edit("nb.py", "[2, 7, 4]", "[2, 7, 5]");
  await two.shows("[2, 7, 5]");
  await one.press("Control+s");
  for (const tab of [one, two]) await tab.dialog.getByText("min(heights)").waitFor();
  await two.choose("Keep nb.py");
  await one.dialog.waitFor({ state: "detached" });
  await one.shows("min(heights)");
  expectInBoth(box, "min(heights)", "[2, 7, 5]");

  box.git("commit", "--quiet", "--all", "--message", "lowest");
  await one.retype("print(level)", "print(-level)");
  await two.shows("print(-level)");
  box.git("switch", "--quiet", "earlier");
  await two.choose("Put it in a copy");
  await one.shows("max(heights)");
  expect(box.read("nb-unsaved.ipynb")).toContain("print(-level)");
  expect(box.git("status", "--short", "--untracked-files=no")).toBe("");
});
