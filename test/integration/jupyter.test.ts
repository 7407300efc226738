// `nbpair jupyter`, asked as the extension asks it. test/jupyter has it behind a real server.
import { code, ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

function answers(box, ...requests) {
  const lines = requests.map((each) => (each.file ? JSON.stringify({ ...each, file: box.path(each.file) }) : each));
  const done = box.spawn([...NBPAIR, "jupyter"], { input: `${lines.join("\n")}\n` });
  expect(done).toMatchObject({ status: 0, stderr: "" });
  return done.stdout.trimEnd().split("\n").map(JSON.parse);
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
  const base = ipynb(tides(), { minor: 4 });
  const box = new Sandbox().commitPair(base);
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.py", "# %%\nlevel", "# %%\nimport math\n\n# %%\nlevel");
  const notebook = ipynb(tides()).replace("sum(", "len(");
  // A tab waits for a git that has only just written its index.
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
  {
    when: "an edit of a line that it has changed too",
    typed: "= 6",
    change: (box) => box.edit("snow.py", "= 4", "= 5"),
  },
  { when: "a text that was emptied", change: (box) => box.write("snow.py", "") },
  { when: "git at work", change: (box) => (box.edit("snow.py", "(depth)", "(1)"), box.write(".git/index.lock", "")) },
])("a tab does not follow $when", ({ change, typed = "= 4" }) => {
  const box = new Sandbox();
  box.write("snow.py", "# %%\ndepth = 4\n\n# %%\nprint(depth)\n");
  box.write("jupytext.toml", PAIRING);
  const [{ notebook: base }] = answers(box, { action: "open", file: "snow.py" });
  change(box);
  const [answer] = answers(box, { action: "follow", file: "snow.py", base, notebook: base.replace("= 4", typed) });
  expect(Object.keys(answer).filter((key) => ["notebook", "base", "failure"].includes(key))).toEqual([]);
});

test("files that never agreed are a question, which each choice settles", () => {
  for (const [index, kept] of ["a = 1", "a = 2"].entries()) {
    const box = new Sandbox();
    box.write("nb.ipynb", ipynb([code("a = 1")], { metadata: { jupytext: { formats: "ipynb,.pct.py:percent" } } }));
    box.write("nb.pct.py", "# %%\na = 2\n");
    const [{ question }] = answers(box, { action: "open", file: "nb.ipynb" });
    expect(question.choices.map(({ label }) => label)).toEqual(["Keep nb.ipynb", "Keep nb.pct.py"]);
    answers(box, { ...question.choices[index].request, file: "nb.ipynb" });
    expect(box.sources("nb.ipynb")).toEqual([kept]);
    expect(box.read("nb.pct.py")).toContain(kept);
  }
});
