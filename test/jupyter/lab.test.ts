// A tab beside other editors, in real JupyterLab.
/* global window */
import { eventually, expectInBoth, serve, tides } from "../support/jupyter.ts";
import { pairInLab, Window } from "../support/lab.ts";
import { code } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

test("the script follows a save, and the tab follows the script with its outputs, kernel and cursor", async () => {
  const { box, tab } = await pairInLab();
  await tab.retype("heights = [2", "heights = [2, 7, 4, 9]");
  await tab.run("heights = [2");
  await tab.prints("heights = [2", "4");
  await tab.save();
  expect(box.git("diff", "--numstat", "nb.py")).toBe("1\t1\tnb.py\n");
  expect(box.read("nb.ipynb")).not.toContain("nbpair");

  await tab.page.locator(".cm-line", { hasText: "print(peak)" }).click();
  await tab.press("End");
  box.edit("nb.py", "peak = max(heights)", "# The lowest, for once 🌊\npeak = min(heights)");
  box.edit("nb.py", "# %%\nlevel", "# %%\nheights.sort()\n\n# %%\nlevel");
  await tab.shows("min(heights)");
  await tab.shows("heights.sort()");
  await tab.prints("min(heights)", "7");
  expect(await tab.unsaved.count()).toBe(0);

  await tab.page.keyboard.insertText("  # metres");
  await tab.press("Control+Enter");
  await tab.prints("min(heights)", "2");
  await tab.save();
  await tab.shoot("followed");
  expectInBoth(box, "min(heights)", "print(peak)  # metres", "heights.sort()");
  expect(await tab.dialog.count()).toBe(0);
  box.git("add", "nb.ipynb", "nb.py");
  expect(box.nbpair("hook")).toMatchObject({ status: 0, said: "" });
});

test("the tab follows cells that are moved, removed and retyped, keeps its cursor, and may take an edit back", async () => {
  const { box, tab } = await pairInLab();
  const [level, peak] = ["# %%\nlevel = sum(heights)\nprint(level)\n", "# %%\npeak = max(heights)\nprint(peak)\n"];
  await tab.page.locator(".cm-line", { hasText: "print(peak)" }).click();
  await tab.press("End");
  box.edit("nb.py", `${level}\n${peak}`, `${peak.replace("max", "min")}\n${level.replace("%%", '%% tags=["sum"]')}`);
  box.edit("nb.py", "# %% [markdown]\n# # Tides\n\n", "");
  await tab.shows("min(heights)");
  await eventually(async () => expect(await tab.outputs()).toEqual(["3\n", "7\n", "13\n"]));
  await tab.page.keyboard.insertText("  # here");
  await tab.shows("print(peak)  # here");
  await tab.retype("# here", "print(peak)");

  await tab.retype("min(heights)", "peak = max(heights)");
  await tab.save();
  await tab.looks(2);
  expect(await tab.dialog.count()).toBe(0);
  expect(box.read("nb.py")).toContain(`${peak}\n# %% tags=["sum"]`);
  expect(box.outputs("nb.ipynb")).toEqual(["3\n", "7\n", "13\n"]);
});

test("a conflict shows the versions as they are, hides no other edit, and a choice settles just that place", async () => {
  const { box, tab } = await pairInLab();
  const versions = () => tab.dialog.locator("pre").allInnerTexts();
  await tab.retype("max(heights)", "peak = heights[0]  # <b>first</b>");
  await tab.retype("print(level)", "print(level, 'm')");
  box.edit("nb.py", "max(heights)", "min(heights)");
  box.edit("nb.py", "[2, 7, 4]", "[2, 7, 5]");
  await tab.shows("[2, 7, 5]");
  await tab.toasts.getByText("An unsaved edit of nb.ipynb conflicts").waitFor();
  await tab.shoot("unsaved-conflict");
  await tab.save();

  await tab.dialog.waitFor();
  expect(await versions()).toEqual(["peak = heights[0]  # <b>first</b>", "peak = min(heights)"]);
  await tab.choose("Later");
  expect(box.nbpair("sync")).toMatchObject({ status: 1, said: expect.stringContaining("conflicts with") });
  box.edit("nb.py", "min(heights)", "min(heights, default=0)");
  await tab.toasts.filter({ hasText: "nb.py conflict" }).getByRole("button", { name: "Choose" }).click();
  await tab.dialog.getByText("min(heights, default=0)").waitFor();
  await tab.choose("Keep nb.py");
  await tab.shows("default=0");
  expectInBoth(box, "default=0", "[2, 7, 5]", "print(level, 'm')");

  await tab.retype("default=0", "peak = 1");
  box.edit("nb.py", "min(heights, default=0)", "2");
  await tab.toasts.filter({ hasText: "An unsaved edit" }).getByRole("button", { name: "Choose" }).click();
  await tab.choose("Take the other");
  await tab.shows("peak = 2");

  await tab.retype("peak = 2", "peak = 3");
  box.edit("nb.py", "peak = 2", "peak = 4");
  await tab.save();
  await tab.dialog.waitFor();
  box.nbpair("sync", "--prefer", "text");
  await tab.dialog.waitFor({ state: "detached" });
  await tab.shows("peak = 4");
  await eventually(async () => expect(await tab.toasts.count()).toBe(0));
});

test("a cell that the script changes is seen as stale, and its result returns with its code, saved or not", async () => {
  const { box, tab } = await pairInLab();
  const script = box.read("nb.py");
  await tab.run("heights = [2");
  await tab.run("level = sum");
  await eventually(async () => expect(await tab.prompt("level = sum")).toBe("[2]:"));
  box.write("nb.py", script.replace("sum(", "len(").replace("max(", "min("));
  await tab.shows("min(heights)");
  expect([await tab.prompt("level = len"), await tab.prompt("min(heights)")]).toEqual(["[ ]:", "[ ]:"]);
  expect(await tab.outputs()).toEqual(["3\n", "13\n", "7\n"]);
  await tab.shoot("stale");
  expect(await tab.unsaved.count()).toBe(1);

  box.write("nb.py", script.slice(0, script.indexOf("\n# %%\nlevel")));
  await tab.cell("min(heights)").waitFor({ state: "detached" });
  box.write("nb.py", script);
  await tab.prints("max(heights)", "7");
  expect([await tab.prompt("level = sum"), await tab.prompt("max(heights)")]).toEqual(["[2]:", "[1]:"]);
});

test("a conflict between the files is shown when the notebook is opened", async () => {
  const box = new Sandbox().commitPair(tides());
  box.edit("nb.ipynb", "max(heights)", "sorted(heights)[-1]");
  box.edit("nb.py", "max(heights)", "max(heights, default=0)");
  const tab = await Window.withNotebook(await serve(box));
  await tab.dialog.waitFor();
  await tab.shoot("conflict");
  await tab.choose("Keep nb.py");
  await tab.shows("default=0");
  expectInBoth(box, "default=0");
});

test("an edit that arrives while a cell runs is shown, and the cell's output still comes, as a stale one", async () => {
  const waiting = "import os, time\nprint('began')\nwhile not os.path.exists('go'): time.sleep(0.05)\nprint('ended')";
  const { box, tab } = await pairInLab(tides(code(waiting)));
  await tab.run("import os");
  await tab.prints("import os", "began");
  box.edit("nb.py", "# %%\nlevel", "# %%\nunit = 'm'\n\n# %%\nlevel");
  box.edit("nb.py", "import os, time", "import os, time  # waits");
  await tab.shows("unit = 'm'");
  await tab.shows("# waits");
  expect(await tab.cell("import os").locator(".jp-InputPrompt").innerText()).toBe("[*]:");
  await tab.shoot("running");

  box.write("go", "");
  await tab.prints("import os", "ended");
  await eventually(async () => expect(await tab.prompt("import os")).toBe("[ ]:"));
  await tab.save();
  expect(box.outputs("nb.ipynb").at(-1)).toBe("began\nended\n");
  expectInBoth(box, "unit = 'm'", "# waits");
});

test("two windows on one notebook keep each other's edits and outputs", async () => {
  const { box, server, tab: one } = await pairInLab();
  const two = await Window.withNotebook(server, "nb.ipynb", { workspace: "two" });
  await two.retype("print(level)", "print(level / 3)");
  await one.retype("max(heights)", "peak = min([5, 6])");
  await one.press("Control+Enter");
  await one.prints("min([5, 6])", "5");
  await one.save();
  await two.prints("min([5, 6])", "5");
  expect(await two.unsaved.count()).toBe(1);
  await two.save();
  await one.shows("level / 3");
  expectInBoth(box, "min([5, 6])", "level / 3");
  expect(box.outputs("nb.ipynb").at(-1)).toBe("5\n");
  expect((await one.dialog.count()) + (await two.dialog.count())).toBe(0);
});

test("beside `nbpair watch`, every edit arrives, a conflict stands, and then nothing is written", async () => {
  const { box, tab } = await pairInLab();
  const watcher = await watching(box);

  for (let round = 1; round <= 5; round++) {
    await tab.retype("print(level", `print(level, ${round})`);
    box.edit("nb.py", "print(peak)", `print(peak)\n# note ${round}`);
    await tab.save();
    await tab.shows(`# note ${round}`);
    await eventually(() => expectInBoth(box, `print(level, ${round})`, `# note ${round}`));
  }
  expect(box.read("nb.py").match(/# note/g)).toHaveLength(5);

  await tab.retype("max(heights)", "peak = heights[0]");
  box.edit("nb.py", "max(heights)", "min(heights)");
  await eventually(() => expect(box.read("nb.ipynb")).toContain("min(heights)"));
  await tab.save();
  await watcher.until(() => watcher.said().includes("conflicts with"));
  expect(box.read("nb.py")).toContain("min(heights)");
  await tab.choose("Keep nb.ipynb");
  await eventually(() => expectInBoth(box, "heights[0]"));

  await tab.looks(2);
  const times = () => box.must("stat", "--format=%z", "nb.py", "nb.ipynb");
  const [before, saidBefore] = [times(), watcher.said()];
  await tab.looks(3);
  expect([times(), watcher.said()]).toEqual([before, saidBefore]);
});

test("a script opens as a notebook, gets a kernel, follows its file, and is saved with a one-line diff", async () => {
  const box = new Sandbox();
  const script = "#%% Snow\r\ndepth=4\r\n\r\n\r\n\r\n#%%\r\nprint(depth)\r\n";
  box.write("snow.py", script);
  const tab = await Window.on(await serve(box), "lab/");
  await tab.inMenuOf("snow.py", "Open With", "Notebook");
  await tab.kernelIsIdle();
  await tab.retype("print(depth)", "print(6 * 7)");
  await tab.press("Control+Enter");
  await tab.prints("6 * 7", "42");
  box.edit("snow.py", "depth=4", "depth=5");
  await tab.shows("depth=5");
  await tab.save();
  expect(box.read("snow.py")).toBe(script.replace("=4", "=5").replace("print(depth)", "print(6 * 7)"));
  expect(box.exists("snow.ipynb")).toBe(false);
});

test("a double click opens a .jupyter file as a notebook, and a script if the settings say so", async () => {
  const box = new Sandbox();
  box.write("nb.ipynb", tides());
  box.nbpair("convert", "--to", "jupyter", "nb.ipynb");
  box.write("snow.py", "# %%\ndepth = 4\n");
  box.write("notes.Rmd", "Only prose.\n");
  const settings = "../jupyter/config/lab/user-settings/@jupyterlab/docmanager-extension/plugin.jupyterlab-settings";
  box.write(settings, JSON.stringify({ defaultViewers: { "nbpair-script": "Notebook" } }));
  const tab = await Window.on(await serve(box), "lab/");
  const open = (file) => tab.page.locator(".jp-DirListing-itemText", { hasText: file }).dblclick();
  await open("notes.Rmd");
  await tab.page.locator(".jp-FileEditor").getByText("Only prose.").waitFor();
  await open("snow.py");
  await tab.shows("depth = 4");
  await open("nb.jupyter");
  await tab.prints("max(heights)", "7");
});

test("a notebook is paired, renamed with its open twin, and unpaired", async () => {
  const box = new Sandbox();
  box.write("nb.ipynb", tides());
  const tab = await Window.withNotebook(await serve(box));
  await tab.command("Pair Notebook…");
  await tab.choose("Pair");
  await eventually(() => box.edit("nb.py", "max(heights)", "min(heights)"));
  await tab.shows("min(heights)");

  await tab.page.locator(".jp-DirListing-itemText", { hasText: "nb.py" }).dblclick();
  const editor = tab.page.locator(".jp-FileEditor");
  await editor.waitFor();
  await tab.inMenuOf("nb.ipynb", "Rename");
  await tab.page.keyboard.type("sea\n");
  const titled = (name) => tab.page.locator(".lm-DockPanel .lm-TabBar-tab", { hasText: name });
  await titled("sea.py").waitFor();
  expect([box.exists("sea.py"), box.exists("nb.py")]).toEqual([true, false]);

  await titled("sea.ipynb").click();
  await tab.retype("print(level)", "print(-level)");
  await tab.save();
  await titled("sea.py").click();
  await editor.getByText("print(-level)").waitFor();

  await titled("sea.ipynb").click();
  await tab.command("Unpair Notebook");
  await eventually(() => expect(box.read("sea.ipynb")).not.toContain("formats"));
  await tab.retype("print(-level)", "print(+level)");
  await tab.save();
  expect(box.read("sea.ipynb")).not.toContain("formats");
  expect(box.read("sea.py")).toContain("print(-level)");
});

test("an output that arrives from the file is not trusted, whatever the file says", async () => {
  const { box, tab } = await pairInLab();
  const data = { "text/html": "<p>chart</p><script>window.hasRun = true</script>" };
  const cell = {
    ...code("chart()", "", { trusted: true }),
    outputs: [{ output_type: "display_data", data, metadata: {} }],
  };
  box.write("nb.ipynb", tides(cell));
  await tab.prints("chart()", "chart");
  await tab.run("heights = [2");
  await eventually(async () => expect(await tab.prompt("heights = [2")).toBe("[1]:"));
  await tab.save();
  const ran = JSON.parse(box.read("nb.ipynb"));
  ran.cells[1].outputs = [
    { ...cell.outputs[0], data: { "text/html": "<p>other</p><script>window.hasRun = true</script>" } },
  ];
  box.write("nb.ipynb", JSON.stringify(ran));
  await tab.prints("heights = [2", "other");
  expect(await tab.page.evaluate(() => window.hasRun)).toBeUndefined();
});

test("a trusted tab lends its trust to no button from the twin, and to no widget state from the disk", async () => {
  const button = (label) => `<button data-commandlinker-command="notebook:clear-all-cell-outputs">${label}</button>`;
  const chart = {
    ...code("chart()", ""),
    outputs: [{ output_type: "display_data", data: { "text/html": "<p>chart</p>" }, metadata: {} }],
  };
  const { box, server, tab } = await pairInLab(tides(chart));
  const isTrusted = async () =>
    (await server.open("nb.ipynb")).cells.find(({ source }) => source === "chart()").metadata.trusted;
  await tab.command("Trust Notebook");
  await tab.choose("Trust");
  await tab.save();
  expect(await isTrusted()).toBe(true);

  box.edit("nb.py", "# %%\nlevel", `# %% [markdown]\n# ${button("Press")}\n\n# %%\nlevel`);
  await tab.page.getByRole("button", { name: "Press" }).click();
  await tab.choose("Cancel");
  expect(await tab.outputs()).toHaveLength(4);

  const pulled = JSON.parse(box.read("nb.ipynb"));
  pulled.metadata.widgets = { "application/vnd.jupyter.widget-state+json": { state: {}, version_major: 2 } };
  box.write("nb.ipynb", JSON.stringify(pulled).replace("# Tides", "# Seas"));
  await tab.page.getByRole("heading", { name: "Seas" }).waitFor();
  await tab.retype("print(level)", "print(-level)");
  await tab.save();
  expect(box.read("nb.ipynb")).toContain("widget-state");
  expect(await isTrusted()).toBe(false);
});

test("after a restart of the server, a text notebook keeps both its unsaved edit and the disk's", async () => {
  const box = new Sandbox();
  box.write("snow.py", "# %%\ndepth = 4\n\n# %%\nprint(depth)\n");
  const server = await serve(box);
  const tab = await Window.on(server, "lab/");
  await tab.inMenuOf("snow.py", "Open With", "Notebook");
  await tab.kernelIsIdle();
  await tab.retype("print(depth)", "print(-depth)");
  await tab.looks(1);
  await server.stop();
  box.edit("snow.py", "= 4", "= 5");
  await serve(box, { port: new URL(server.url).port, token: server.token });
  await tab.shows("depth = 5");
  // JupyterLab has said that it lost the server.
  while ((await tab.dialog.count()) > 0) await tab.press("Escape");
  await tab.retype("print(-depth)", "print(-depth, 'cm')");
  await tab.save();
  expect(box.read("snow.py")).toBe("# %%\ndepth = 5\n\n# %%\nprint(-depth, 'cm')\n");
});

test("Notebook 7 follows the script too", async () => {
  const box = new Sandbox().commitPair(tides());
  const tab = await Window.on(await serve(box), "notebooks/nb.ipynb");
  await tab.retype("print(level)", "print(-level)");
  box.edit("nb.py", "max(heights)", "min(heights)");
  await tab.shows("min(heights)");
  await tab.save();
  expectInBoth(box, "print(-level)", "min(heights)");
});

test("beside Jupytext's extension, nbpair syncs, and says once what to do", async () => {
  const box = new Sandbox().commitPair(tides());
  const tab = await Window.withNotebook(await serve(box, { extensions: ["nbpair", "jupytext"] }));
  box.edit("nb.py", "max(heights)", "min(heights)");
  await tab.shows("min(heights)");
  await tab.looks(2);
  await tab.shoot("jupytext");
  expect(await tab.toasts.allInnerTexts()).toEqual([expect.stringContaining("Jupytext's extension is enabled too")]);
  await tab.toasts.getByRole("button", { name: "Show all" }).click();
  await tab.dialog.getByText("and restart Jupyter").waitFor();
});
