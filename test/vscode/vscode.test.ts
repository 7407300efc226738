import { setTimeout as pause } from "node:timers/promises";
import { commit, installHook, PAIR } from "../support/hooked.ts";
import { code, ipynb, markdown, tides } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";
import { eventually, openWindow } from "../support/vscode.ts";
import { watching } from "../support/watching.ts";

/** VS Code keeps run counts only in a notebook that has this, as any has once a kernel ran it. */
const WAS_RUN = { metadata: { language_info: { name: "python" } } };

const RICH = {
  ...code("plot(heights)"),
  execution_count: 4,
  outputs: [
    {
      output_type: "display_data",
      data: { "image/png": "iVBORw0KGgo=", "text/plain": ["<Figure>"] },
      metadata: { width: 3 },
    },
    {
      output_type: "execute_result",
      data: { "application/json": [1, "two"], "text/html": ["<b>\n", "é</b>"] },
      metadata: {},
      execution_count: 4,
    },
    { output_type: "stream", name: "stderr", text: ["careful\n"] },
    { output_type: "error", ename: "ValueError", evalue: "dry", traceback: ["line 1", "ValueError: dry"] },
  ],
};

const containing = (text) => expect.arrayContaining([expect.stringContaining(text)]);
const inFile = (box, file, text) => eventually(() => expect(box.read(file)).toContain(text));
const isInStep = (box) => eventually(() => expect(box.nbpair("check")).toMatchObject({ status: 0 }));

async function openPair(box, options?, file = "nb.ipynb") {
  const window = await openWindow(box, options);
  await window.open(file);
  await window.status("in step");
  return window;
}

test("a dirty notebook follows its script, in front or not, and its saves pass", async () => {
  const box = new Sandbox().commitPair();
  const window = await openPair(box);
  await window.typeAfter("unit = 'm'", " # metres");

  box.edit("nb.py", "heights = [2, 7, 4]", "heights = [2, 7, 4, 9]");
  box.edit("nb.py", "# %%\npeak", "# %%\nlow = min(heights)\n\n# %%\npeak");
  await window.holds("nb.ipynb", { sources: containing("low = min") });
  await window.type("!");
  await window.holds("nb.ipynb", {
    isDirty: true,
    sources: containing("heights = [2, 7, 4, 9]\nunit = 'm' # metres!\n"),
    outputs: ["", "3\n", "13\n", "", "7\n"],
  });
  await window.page.locator(".cell-status-item", { hasText: "Stale" }).waitFor();
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "heights = [2, 7, 4, 9]\nunit = 'm' # metres!\n");

  // VS Code reloads a clean tab, and the cursor stays.
  box.edit("nb.py", "4, 9]", "4, 9, 1]");
  await window.holds("nb.ipynb", { isDirty: false, sources: containing("9, 1]") });
  await eventually(() => expect(window.cursor()).toEqual({ file: "nb.ipynb", line: "unit = 'm' # metres!" }));
  await window.page.locator(".cell-editor-container .monaco-editor.focused").waitFor();
  await window.type("?");
  await window.holds("nb.ipynb", { sources: containing("metres!?") });

  // It is not taken from elsewhere, such as an agent's prompt.
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "metres!?");
  await window.command("Search: Find in Files");
  box.edit("nb.py", "9, 1]", "9, 1, 5]");
  await window.holds("nb.ipynb", { sources: containing("1, 5]") });
  await window.page.locator(".view-line", { hasText: "1, 5]" }).waitFor();
  await window.type("prompt");
  expect(await window.page.locator(".search-view textarea").first().inputValue()).toContain("prompt");
  await window.command("View: Show Explorer");

  // Results return to a dirty tab with their code.
  await window.typeAfter("metres!?", ".");
  box.edit("nb.py", "level = sum", "level = len");
  await window.holds("nb.ipynb", { counts: [null, null, null, null, 1] });
  box.edit("nb.py", "level = len", "level = sum");
  await window.holds("nb.ipynb", { counts: [null, null, 1, null, 1] });

  // With the script in front and dirty too, both follow a sync in the terminal.
  await window.command("nbpair: Open Twin");
  await eventually(() => expect(window.cursor()).toEqual({ file: "nb.py", line: "unit = 'm' # metres!?" }));
  await window.typeAfter("print(level)", " # sum");
  box.edit("nb.py", "peak = max", "top = max");
  box.nbpair("sync");
  await window.holds("nb.ipynb", { isDirty: true, sources: containing("top = max") });
  await window.holds("nb.py", { isDirty: true, text: expect.stringMatching(/# sum[^]*top = max/) });
  await window.command("File: Save All Files");
  for (const file of ["nb.py", "nb.ipynb"]) {
    for (const text of ["metres!?", "# sum", "top = max"]) await inFile(box, file, text);
    await window.holds(file, { isDirty: false });
  }
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", null, "7\n"]);
  expect(await window.notifications()).toEqual([]);
  await isInStep(box);
});

test("a conflict shows both versions, before a save and after it", async () => {
  const box = new Sandbox().commitPair();
  const window = await openPair(box);
  await window.typeAfter("unit = 'm'", " # metres");
  box.edit("nb.py", "unit = 'm'", "unit = 'cm'");
  box.edit("nb.py", "peak = max", "top = max");
  const page = await window.question("An unsaved edit of nb.ipynb");
  expect(await page.locator("pre").allInnerTexts()).toEqual(["unit = 'm' # metres", "unit = 'cm'"]);
  await window.holds("nb.ipynb", { sources: containing("top = max") });
  await window.page.locator(".cell-status-item", { hasText: "Stale" }).first().waitFor();
  await window.screenshot("conflict");

  await window.save("nb.ipynb");
  await window.question("nb.ipynb and nb.py conflict");
  await inFile(box, "nb.ipynb", "# metres");
  expect(box.read("nb.py")).toContain("unit = 'cm'");
  await window.choose("conflict", "Keep nb.py");
  await window.holds("nb.ipynb", { sources: containing("unit = 'cm'") });

  await window.typeAfter("print(level)", " # mine");
  box.edit("nb.py", "print(level)", "print(level, unit)");
  await window.choose("An unsaved edit", "Keep this tab's");
  await window.goToEndOf("# mine");
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "print(level) # mine");

  await window.open("nb.py");
  await window.typeAfter("print(peak)", " # typed");
  box.edit("nb.py", "print(peak)", "print(top)");
  await window.question("An unsaved edit of nb.py");
  await window.save("nb.py");
  await window.choose("nb.ipynb and nb.py conflict", "Keep nb.ipynb");
  await window.holds("nb.py", { isDirty: false, text: expect.stringContaining("print(top)\n") });
  expect(await window.notifications()).toEqual([]);
  await isInStep(box);
});

test("a cell runs on while edits arrive, and its result does not pass for that of its new code", async () => {
  const box = new Sandbox().commitPair(
    ipynb([code("a = 1", "one\n"), code("model = fit(heights)\nwait()"), code("b = 2", "two\n")], WAS_RUN),
  );
  const window = await openPair(box);
  // A run ends some time after its last output, and makes the tab dirty once more.
  const saveUntil = (check) =>
    eventually(async () => {
      await window.press("Control+s");
      await pause(1000);
      expect(window.tab("nb.ipynb").isDirty).toBe(false);
      check(box.json("nb.ipynb").cells[1]);
    });
  await window.goToEndOf("wait()");
  await window.press("Shift+Enter");
  await window.holds("nb.ipynb", { outputs: containing("ran model") });
  await window.press("Control+s");
  await inFile(box, "nb.ipynb", "ran model");
  await window.holds("nb.ipynb", { isDirty: true });

  box.write(
    "nb.py",
    box.read("nb.py").replace(/a = 1[^]*/, "b = 2\n\n# %%\nmodel = fit(heights)\nwait()\nc = 3\n\n# %%\na = 1\n"),
  );
  await window.holds("nb.ipynb", { sources: ["b = 2", "model = fit(heights)\nwait()\nc = 3", "a = 1"] });
  box.write("go", "");
  await window.holds("nb.ipynb", { outputs: ["two\n", "ran model = fit(heights)\nwait()\ndone\n", "one\n"] });
  await window.page.locator(".cell-status-item", { hasText: "Stale" }).waitFor();
  await saveUntil((cell) => expect(cell.outputs).toHaveLength(2));
  expect(box.json("nb.ipynb").cells[1].execution_count).toBeNull();

  await window.goToEndOf("c = 3");
  await window.press("Shift+Enter");
  await window.page.locator(".cell-status-item", { hasText: "Stale" }).waitFor({ state: "hidden" });
  await window.holds("nb.ipynb", { outputs: containing("c = 3\ndone") });
  await saveUntil((cell) => expect(cell.execution_count).toBe(12));
  expect(await window.notifications()).toEqual([]);
});

test("a rename moves the pair with its unsaved edits, or nothing if a name is taken", async () => {
  const box = new Sandbox().commitPair();
  box.write("taken.ipynb", ipynb([markdown("Another")], { metadata: { jupytext: { formats: "ipynb" } } }));
  const window = await openPair(box);
  await window.typeAfter("unit = 'm'", " # metres");
  const rename = async (from, to) => {
    await window.inExplorer(from).click();
    await window.command("Focus on Folders View");
    await window.press("F2");
    await window.page.locator(".explorer-folders-view input").fill(to);
    await window.press("Enter");
  };

  await rename("nb.py", "taken.py");
  await eventually(async () => expect(await window.notifications()).toEqual(containing("taken.ipynb")));
  expect(["nb.py", "nb.ipynb", "taken.py"].map(box.exists)).toEqual([true, true, false]);

  await rename("nb.py", "tides.py");
  await window.holds("tides.ipynb", { isDirty: true, sources: containing("# metres") });
  expect(["nb.py", "nb.ipynb"].map(box.exists)).toEqual([false, false]);
  box.edit("tides.py", "peak = max", "top = max");
  await window.holds("tides.ipynb", { sources: containing("top = max") });
  await window.open("tides.ipynb");
  await window.save("tides.ipynb");
  await inFile(box, "tides.py", "# metres");
  expect(box.outputs("tides.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
});

test("unsaved edits reach another branch only after a question", async () => {
  const box = new Sandbox().commitPair();
  box.git("switch", "--quiet", "--create", "other");
  box.commitPair(ipynb(tides().with(3, code("peak = min(heights)\nprint(peak)", "2\n")).concat(RICH)));
  box.git("switch", "--quiet", "main");
  const window = await openPair(box);
  await window.typeAfter("unit = 'm'", " # metres");

  box.git("switch", "--quiet", "other");
  await window.question("unsaved work from the branch main");
  await window.page.locator(".tab", { hasText: "nbpair" }).getByRole("button").click();
  await window.goToEndOf("# metres");
  await window.press("Control+s");
  await window.question("unsaved work from the branch main");
  await window.screenshot("switched");
  expect(box.git("status", "--porcelain")).toBe("");
  await window.holds("nb.ipynb", { isDirty: true, sources: containing("peak = max") });

  await window.choose("unsaved work", "Bring it here");
  await window.holds("nb.ipynb", {
    sources: containing("peak = min"),
    outputs: ["", "3\n", "13\n", "2\n", expect.any(String)],
  });
  await window.goToEndOf("# metres");
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "# metres");
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "2\n", null]);
  expect(box.json("nb.ipynb").cells[4]).toEqual({ id: "c4", ...RICH });

  // A clean tab just follows.
  box.commitAll();
  box.git("switch", "--quiet", "main");
  await window.holds("nb.ipynb", { isDirty: false, outputs: ["", "3\n", "13\n", "7\n"] });
  await window.typeAfter("print(level)", " # on main");
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "# on main");
  expect(box.read("nb.py")).not.toContain("metres");
  expect(await window.notifications()).toEqual([]);
});

test("unsaved edits outlast a restart, and then take in what was synced meanwhile", async () => {
  const box = new Sandbox().commitPair();
  const window = await openPair(box);
  await window.typeAfter("unit = 'm'", " # metres");
  await window.restart(() => {
    box.edit("nb.py", "peak = max", "highest = max");
    box.nbpair("sync");
  });
  await window.holds("nb.ipynb", { isDirty: true, sources: containing("highest = max") });
  await window.goToEndOf("# metres");
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "# metres");
  expect(box.read("nb.py")).toContain("highest = max");
  expect(await window.notifications()).toEqual([]);
});

test("the commands pair and unpair, and a pair with no tab is synced too", async () => {
  const box = new Sandbox();
  box.write("plain.ipynb", ipynb(tides(), { ...WAS_RUN, minor: 4 }));
  box.write("script.py", "# %%\nx = 1\n\n# %%\ny = 2\n");
  const window = await openWindow(box);
  await window.open("script.py");
  await window.goToEndOf("y = 2");
  await window.page.getByRole("button", { name: "Open as Notebook" }).click();
  expect(box.exists("script.ipynb")).toBe(false);
  await window.page.locator(".monaco-dialog-box").getByRole("button", { name: "Pair" }).click();
  await eventually(() => expect(window.cursor()).toEqual({ file: "script.ipynb", line: "y = 2" }));
  await window.status("script.py: in step");

  await window.open("plain.ipynb");
  await window.typeAfter("unit = 'm'", " # metres");
  await window.command("nbpair: Pair…");
  await window.pick("ipynb,auto:percent");
  await inFile(box, "plain.py", "# metres");
  await window.status("plain.py: in step");
  await window.typeAfter("print(level)", " # sum");
  box.edit("plain.py", "# %%\npeak", "# %%\nlow = 2\n\n# %%\npeak");
  await window.holds("plain.ipynb", { sources: containing("low = 2") });
  await window.save("plain.ipynb");
  await inFile(box, "plain.py", "# sum");
  expect(box.json("plain.ipynb").cells.map(({ id }) => id)).toEqual(Array(5).fill(undefined));
  await window.command("nbpair: Unpair");
  await window.page.locator(".statusbar-item", { hasText: "plain.py" }).waitFor({ state: "hidden" });

  box.edit("plain.py", "low = 2", "low = 3");
  box.write("closed.py", box.read("script.py").replace("x = 1", "z = 3"));
  await inFile(box, "closed.ipynb", "z = 3");
  expect(box.read("plain.ipynb")).toContain("low = 2");
  expect(await window.notifications()).toEqual([]);
});

test("a workspace is left alone until it is trusted", async () => {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "peak = max", "top = max");
  const window = await openWindow(box, {
    asksForTrust: true,
    settings: { "security.workspace.trust.startupPrompt": "never" },
  });
  await window.open("nb.ipynb");
  await window.goToEndOf("peak = max");
  await window.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
  expect(box.read("nb.ipynb")).toContain("peak = max");
  await window.page
    .getByRole("button", { name: /^Trust/ })
    .first()
    .click();
  await inFile(box, "nb.ipynb", "top = max");
});

test("a script that an agent saves from an older version is asked about, and the answer keeps both edits", async () => {
  const box = new Sandbox().commitPair();
  const window = await openPair(box);
  const read = box.read("nb.py");
  await window.typeAfter("unit = 'm'", " # metres");
  await window.save("nb.ipynb");
  await inFile(box, "nb.py", "# metres");
  box.write("nb.py", read.replace("peak = max", "top = max"));
  await window.choose("nb.py is out of step", "Keep nb.ipynb");
  for (const file of PAIR) await eventually(() => expect(box.read(file)).toMatch(/# metres[^]*top = max/));
  await window.holds("nb.ipynb", { sources: containing("top = max") });
});

test("a save passes after the hook has formatted the file under a dirty tab", async () => {
  const box = installHook(new Sandbox().commitPair(), ["--fmt"]);
  const window = await openPair(box);
  await window.typeAfter("print(level)", "  # sum");
  box.edit("nb.py", "peak = max", "top  =  max");
  await window.holds("nb.ipynb", { sources: containing("top  =  max") });
  expect(commit(box, "--all").status).toBe(1);
  await window.save("nb.ipynb");
  for (const file of PAIR) await eventually(() => expect(box.read(file)).toMatch(/# sum[^]*top = max/));
  expect(await window.notifications()).toEqual([]);
  await isInStep(box);
});

test("a cell of an auto-saved notebook runs on while nbpair watch writes its file", async () => {
  const box = new Sandbox().commitPair(ipynb([code("a = 0"), code("model = fit()\nwait()"), code("b = 0")], WAS_RUN));
  const window = await openPair(box, { settings: { "files.autoSave": "afterDelay", "files.autoSaveDelay": 400 } });
  await watching(box);
  await window.goToEndOf("wait()");
  await window.press("Shift+Enter");
  await inFile(box, "nb.ipynb", "ran model");
  for (let edit = 1; edit <= 5; edit++) {
    await window.holds("nb.ipynb", { isDirty: false });
    await pause(500);
    box.write("nb.py", box.read("nb.py").replaceAll(`= ${edit - 1}\n`, `= ${edit}\n`));
    await window.holds("nb.ipynb", { sources: [`a = ${edit}`, expect.any(String), `b = ${edit}`] });
  }
  box.write("go", "");
  await window.holds("nb.ipynb", { outputs: containing("done") });
  await inFile(box, "nb.ipynb", "done");
  expect(await window.notifications()).toEqual([]);
});

// Nothing can keep an agent and auto-save from writing one file in the same instant, so the script is saved at the end.
test.each([
  ["the auto-saved notebook", "nb.ipynb", 400, false],
  ["the auto-saved notebook, with nbpair watch running", "nb.ipynb", 400, true],
  ["the script", "nb.py", undefined, false],
])("200 quick edits of the script all arrive, beside typing in %s", async (_, file, delay, isWatched) => {
  const lines = (value) => Array.from({ length: 200 }, (_, i) => `e${i} = ${value}`).join("\n");
  const box = new Sandbox().commitPair(ipynb([code("above = 0"), code("typed = 0", "kept\n"), code(lines(0))]));
  const settings = delay ? { "files.autoSave": "afterDelay", "files.autoSaveDelay": delay } : {};
  const window = await openPair(box, { settings }, file);
  if (isWatched) await watching(box);
  await window.typeAfter("typed = 0", " #");

  let [typed, isEditing] = ["typed = 0 #", true];
  const typing = (async () => {
    for (let word = 0; isEditing; word++) {
      await window.type(` w${word}`, { delay: 30 });
      typed += ` w${word}`;
      await eventually(() => expect(window.cursor().line).toBe(typed));
      await pause((word % 5) * 200);
    }
  })();
  for (let edit = 0; edit < 200; edit++) {
    box.edit("nb.py", `\ne${edit} = 0`, `\ne${edit} = 1000`);
    if (edit % 20 === 0) box.edit("nb.py", `above = ${edit}\n`, `above = ${edit + 20}\n`);
    await pause(40 + (edit % 7) * 15);
  }
  isEditing = false;
  await typing;
  if (!delay) await window.press("Control+s");

  await eventually(async () => {
    // The agent takes no turns. If a sync has written the script between its read and its write, the user is asked.
    const question = await window.asks("nb.py");
    await question?.getByRole("button", { name: "Keep nb.ipynb" }).click({ timeout: 5000 });
    expect(box.sources("nb.ipynb")).toEqual(["above = 200", typed, lines(1000)]);
  });
  await window.holds(file, { isDirty: false });

  // With nothing typed, a save holds just what the file has already.
  for (let edit = 200; edit < 215; edit++) {
    box.edit("nb.py", `above = ${edit}\n`, `above = ${edit + 1}\n`);
    await pause(300 + (edit % 5) * 60);
  }
  await eventually(() => expect(box.sources("nb.ipynb")[0]).toBe("above = 215"));
  await window.holds(file, { isDirty: false });
  await isInStep(box);
  expect(box.outputs("nb.ipynb")).toEqual([null, "kept\n", null]);
  expect(await window.notifications()).toEqual([]);
});
