// `nbpair jupyter`, asked as the extension asks it. test/jupyter has it behind a real server.
import { code, ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

function answers(box, ...requests) {
  const lines = requests.map((each) => (each.file ? JSON.stringify({ ...each, file: box.path(each.file) }) : each));
  const done = box.spawn([...NBPAIR, "jupyter"], { input: `${lines.join("\n")}\n` });
  expect(done).toMatchObject({ status: 0, stderr: "" });
  return done.stdout.trimEnd().split("\n").map(JSON.parse);
}

/** A tab that has just opened the file. */
function tabOn(box, file) {
  const [{ notebook = box.read(file) }] = answers(box, { action: "open", file });
  return { file, notebook, base: answers(box, { action: "loaded", file, notebook })[0].base };
}

const typed = (tab, from, to) => ({ ...tab, notebook: tab.notebook.replace(from, to) });

/** A tab waits for a git that has only just written its index. */
function git(box, ...args) {
  const printed = box.git(...args);
  box.age(".git/index", 10);
  return printed;
}

const cellsOf = (notebook) => JSON.parse(notebook).cells.map(({ id, source }) => [id, source.join("")]);

test("a failure is a sentence, and the next request is answered", () => {
  const box = new Sandbox().commitPair();
  const [garbled, missing, opened] = answers(
    box,
    "{",
    { action: "open", file: "no.py" },
    { action: "open", file: "nb.py" },
  );
  expect(garbled).toEqual({ failure: expect.stringContaining("JSON") });
  expect(missing).toEqual({ failure: "no.py cannot be read: there is no such file. Check the name." });
  expect(opened).toMatchObject({ isAgreed: true, notebook: box.read("nb.ipynb") });
});

test("a tab keeps its own cell ids when it follows a notebook that has none", () => {
  const box = new Sandbox().commitPair(ipynb(tides(), { minor: 4 }));
  const { base } = tabOn(box, "nb.ipynb");
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.py", "# %%\nlevel", "# %%\nimport math\n\n# %%\nlevel");
  const notebook = ipynb(tides()).replace("sum(", "len(");
  box.age(".git/index", 10);
  const [answer] = answers(box, { action: "follow", file: "nb.ipynb", base, notebook });
  expect(cellsOf(answer.notebook).slice(2)).toEqual([
    [expect.stringMatching(/^\w{8}$/), "import math"],
    ["c2", "level = len(heights)\nprint(level)"],
    ["c3", "peak = min(heights)\nprint(peak)"],
  ]);
  expect(answer.base).toContain("sum(");
  expect(answer.base).not.toContain("stdout");
});

test.each([
  { when: "a text that was emptied", change: (box) => box.write("snow.py", "") },
  { when: "git at work", change: (box) => (box.edit("snow.py", "(depth)", "(1)"), box.write(".git/index.lock", "")) },
])("a tab does not follow $when", ({ change }) => {
  const box = new Sandbox();
  box.write("snow.py", "# %%\ndepth = 4\n\n# %%\nprint(depth)\n");
  box.write("jupytext.toml", PAIRING);
  const tab = tabOn(box, "snow.py");
  change(box);
  const [answer] = answers(box, { action: "follow", ...tab });
  expect(Object.keys(answer).filter((key) => ["notebook", "base", "failure"].includes(key))).toEqual([]);
});

test("files that never agreed are a question, which each choice settles", () => {
  for (const [index, kept] of ["a = 1", "a = 2"].entries()) {
    const box = new Sandbox();
    box.write("nb.ipynb", ipynb([code("a = 1")], { metadata: { jupytext: { formats: "ipynb,.pct.py:percent" } } }));
    box.write("nb.pct.py", "# %%\na = 2\n");
    const [{ question }] = answers(box, { action: "open", file: "nb.ipynb" });
    expect(question.choices).toEqual(["Keep nb.ipynb", "Keep nb.pct.py"]);
    answers(box, { action: "choose", question: question.id, choice: question.choices[index], file: "nb.ipynb" });
    expect(box.sources("nb.ipynb")).toEqual([kept]);
    expect(box.read("nb.pct.py")).toContain(kept);
  }
});

test("an answer counts only for the versions that were shown", () => {
  const box = new Sandbox().commitPair();
  const tab = typed(tabOn(box, "nb.ipynb"), "max(", "sorted(");
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  const [{ question, base }] = answers(box, { action: "write", ...tab });
  box.edit("nb.py", "min(", "any(");
  const choice = { action: "choose", ...tab, base, choice: "Keep nb.ipynb" };
  const [late] = answers(box, { ...choice, question: question.id });
  expect(late.isOutdated).toBe(true);
  expect(late.question.places[0].versions[1].text).toBe("peak = any(heights)");
  expect(box.read("nb.py")).toContain("any(");
  expect(answers(box, { ...choice, question: late.question.id })[0].question).toBeUndefined();
  expect(box.read("nb.py")).toContain("sorted(");
});

describe("with unsaved work when the branch changes", () => {
  function switched(onOther) {
    const box = new Sandbox().commitPair();
    box.git("switch", "--quiet", "--create", "other");
    onOther(box);
    box.commitAll();
    box.git("switch", "--quiet", "-");
    const tab = typed(tabOn(box, "nb.ipynb"), "sum(", "len(");
    git(box, "switch", "--quiet", "other");
    const [{ isHeld, question }] = answers(box, { action: "write", ...tab });
    expect([isHeld, git(box, "status", "--short")]).toEqual([true, ""]);
    const choose = (choice) => answers(box, { action: "choose", ...tab, question: question.id, choice })[0];
    return { box, tab, question, choose };
  }
  const editing = (box) => (box.edit("nb.py", "max(", "min("), box.nbpair("sync"));

  test("the tab is saved once git is back", () => {
    const { box, tab } = switched(editing);
    git(box, "switch", "--quiet", "-");
    expect(answers(box, { action: "write", ...tab })[0].question).toBeUndefined();
    expect(box.git("diff", "--numstat", "nb.py")).toBe("1\t1\tnb.py\n");
  });

  test("the work can be put in a copy, and the tab then saves the branch's notebook byte for byte", () => {
    const { box, choose } = switched(editing);
    const { notebook, base, notices } = choose("Put it in a copy");
    expect(notices).toEqual(["Your unsaved work is in nb-unsaved.ipynb."]);
    expect(box.read("nb-unsaved.ipynb")).toContain("level = len(");
    answers(box, { action: "write", file: "nb.ipynb", notebook, base });
    expect(box.git("status", "--short")).toBe("?? nb-unsaved.ipynb\n");
  });

  test("a notebook that the branch lacks can be saved there, as a whole pair", () => {
    const { box, question, choose } = switched((box) => box.git("rm", "--quiet", "nb.py", "nb.ipynb"));
    expect(question.title).toBe("nb.ipynb is not on the branch other");
    expect(choose("Save it here")).toMatchObject({ isAgreed: true, isHeld: false, notices: [] });
    for (const file of ["nb.py", "nb.ipynb"]) expect(box.read(file)).toContain("level = len(");
  });
});

test.each([
  { when: "a new branch is made", args: ["switch", "--quiet", "--create", "new"] },
  { when: "HEAD is detached where it is", args: ["switch", "--quiet", "--detach"] },
  { when: "a commit is made", args: ["commit", "--quiet", "--allow-empty", "--message", "nothing"] },
])("unsaved work is saved with no question when $when", ({ args }) => {
  const box = new Sandbox().commitPair();
  const tab = typed(tabOn(box, "nb.ipynb"), "sum(", "len(");
  git(box, ...args);
  answers(box, { action: "write", ...tab });
  expect(box.read("nb.py")).toContain("level = len(");
});

test("a one-line edit of a MyST file leaves the kernel in its header as it is", () => {
  const box = new Sandbox();
  const header =
    "---\njupytext:\n  text_representation:\n    format_name: myst\nkernelspec:\n  display_name: Python 3\n  name: python3\n---\n";
  const page = `${header}\n\`\`\`{code-cell}\ndepth = 4\n\`\`\`\n`;
  box.write("snow.md", page);
  const tab = typed(tabOn(box, "snow.md"), "= 4", "= 5");
  answers(box, { action: "write", ...typed(tab, '"Python 3"', '"Python 3 (ipykernel)", "language": "python"') });
  expect(box.read("snow.md")).toBe(page.replace("= 4", "= 5"));
  answers(box, { action: "write", ...typed(tab, '"python3"', '"geo"') });
  expect(box.read("snow.md")).toContain("name: geo");
});

test.each([
  { file: "nb.ipynb", away: "peak = min(heights)" },
  { file: "nb.ipynb", away: undefined },
  { file: "alone.py", away: "peak = min(heights)" },
  { file: "alone.py", away: undefined },
])("a result that the tab of $file never saved returns with its code, from $away", ({ file, away }) => {
  const box = new Sandbox().commitPair();
  const script = box.read("nb.py");
  box.write("nbpair.toml", 'exclude = ["alone.py"]\n');
  box.write("alone.py", script);
  let tab = tabOn(box, file);
  const ran = JSON.parse(tab.notebook);
  Object.assign(ran.cells.at(-1), { execution_count: 9, outputs: code("", "an hour's work").outputs });
  tab.notebook = JSON.stringify(ran);
  const lastCellAfter = (text) => {
    const twin = file.replace("ipynb", "py");
    box.write(twin, text);
    for (const each of [twin, "nb.ipynb", ".git/index"]) box.age(each, 10);
    const follow = () => answers(box, { action: "follow", ...tab })[0];
    let answer = follow();
    while (answer.isPostponed) answer = follow();
    tab = { file, notebook: answer.notebook, base: answer.base };
    const { execution_count, outputs } = JSON.parse(tab.notebook).cells.at(-1);
    return [execution_count, JSON.stringify(outputs).includes("an hour's work")];
  };
  const edited = away ? script.replace("peak = max(heights)", away) : script.slice(0, script.lastIndexOf("\n# %%"));
  const [count, isInView] = lastCellAfter(edited);
  expect([count === 9, isInView]).toEqual([false, !!away]);
  expect(lastCellAfter(script)).toEqual([9, true]);
});

test("a new notebook that an editor has saved under a deleted one's name replaces no script", () => {
  const box = new Sandbox().commitPair();
  answers(box, { action: "open", file: "nb.ipynb" });
  const script = box.read("nb.py");
  box.write("new.ipynb", ipynb([code("snow = 2")]));
  box.must("mv", "new.ipynb", "nb.ipynb");
  const [{ question }] = answers(box, { action: "saved", file: "nb.ipynb" });
  expect([question.choices, box.read("nb.py")]).toEqual([["Keep nb.ipynb", "Keep nb.py"], script]);
});
