// Rebases and pulls under the hooks that `init` writes.
import { ipynb, markdown, tides } from "../../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../../support/sandbox.ts";

const THEIRS = ["peak = max", "peak = min"];
const OURS = ["[2, 7, 4]", "[2, 7, 5]"];

function commitOn(box, branch, change) {
  box.git("switch", "--quiet", "--create", branch, "main");
  if (typeof change === "function") change();
  else box.edit("nb.py", ...change);
  box.must(...NBPAIR, "sync");
  box.commitAll();
}

function withBranch(ignored, change = THEIRS) {
  const box = new Sandbox();
  box.env.GIT_EDITOR = "true";
  box.write(".gitignore", ignored);
  box.commitPair(ipynb(tides()));
  box.must(...NBPAIR, "init");
  commitOn(box, "theirs", change);
  return box;
}

const git = (box, ...args) => box.spawn(["git", ...args]);

describe("an ignored notebook", () => {
  test.each([
    ["pull --rebase . theirs", OURS],
    ["rebase --apply theirs", OURS],
    ["rebase theirs", "with no commit to replay"],
    ["pull --rebase . theirs", "with no commit to replay"],
  ])("follows git %s (%s)", (command, change) => {
    const box = withBranch("*.ipynb\n");
    if (change === OURS) commitOn(box, "ours", OURS);
    else box.git("switch", "--quiet", "main");
    box.git(...command.split(" "));
    expect(box.read("nb.ipynb")).toMatch(change === OURS ? /2, 7, 5[^]*peak = min/ : /2, 7, 4[^]*peak = min/);
    expect([box.outputs("nb.ipynb"), box.git("status", "--porcelain")]).toEqual([[null, "3\n", "13\n", "7\n"], ""]);
  });

  test("follows a rebase that starts on a third branch", () => {
    const box = withBranch("*.ipynb\n", () => {});
    commitOn(box, "base", () => box.write("a.txt", ""));
    commitOn(box, "topic", () => box.write("b.txt", ""));
    commitOn(box, "third", OURS);
    box.git("rebase", "base", "topic");
    expect(box.read("nb.ipynb")).toContain("2, 7, 4");
  });

  test("is left alone by a rebase that is given up", () => {
    const box = withBranch("*.ipynb\n");
    commitOn(box, "ours", ["peak = max", "peak = sum"]);
    const before = box.read("nb.ipynb");
    expect(git(box, "rebase", "theirs").status).toBe(1);
    box.git("rebase", "--abort");
    expect(box.read("nb.ipynb")).toBe(before);
  });

  test.each(["rebase", "merge"])("keeps its edits, and lets the stash come back, in a %s --autostash", (command) => {
    const box = withBranch("*.ipynb\n");
    commitOn(box, "ours", () => box.write("notes.txt", ""));
    box.edit("nb.py", ...OURS);
    box.must(...NBPAIR, "sync");
    const title = box.sources("nb.ipynb")[0].split("\n")[0];
    box.edit("nb.ipynb", title, `${title} today`);
    expect(git(box, command, "--autostash", "theirs").said).toMatch(/nb.py +was not synced[^]* sync\n/);
    expect(box.git("stash", "list")).toBe("");
    box.must(...NBPAIR, "sync");
    for (const file of ["nb.ipynb", "nb.py"]) expect(box.read(file)).toMatch(/today[^]*2, 7, 5[^]*peak = min/);
  });

  test("is not touched by a checkout of single files, or by an amended commit", () => {
    const box = withBranch("*.ipynb\n");
    const before = box.read("nb.ipynb");
    box.git("checkout", "main", "--", "nb.py");
    box.git("commit", "--amend", "--no-verify", "--allow-empty");
    expect(box.read("nb.ipynb")).toBe(before);
  });
});

describe("conflict markers", () => {
  test.each([
    ["git's own merge", []],
    ["nbpair's driver", ["--git-drivers"]],
  ])("that %s left in the notebook are named when the rebase ends", (_, flags) => {
    const box = withBranch("");
    box.must(...NBPAIR, "init", ...flags);
    box.commitAll();
    commitOn(box, "ours", ["peak = max", "peak = sum"]);
    const resolved = box.read("nb.py");
    expect(git(box, "rebase", "theirs").status).toBe(1);
    box.write("nb.py", resolved);
    box.git("add", "--all");
    const { status, said } = git(box, "rebase", "--continue");
    expect([status, said.match(/.*committed with git's conflict markers/g)]).toEqual([
      0,
      [expect.stringMatching(/nb.ipynb /)],
    ]);
  });

  test("in a lesson on git are content", () => {
    const box = withBranch("");
    const lesson = ipynb([markdown("<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> topic")]);
    commitOn(box, "ours", () => {
      box.write("nbpair.toml", 'exclude = ["lesson.*"]\n');
      box.write("lesson.ipynb", lesson);
    });
    expect(git(box, "rebase", "theirs")).toMatchObject({ status: 0, said: expect.not.stringContaining("markers") });
  });
});

test("--after-git with other arguments says what it is for", () => {
  expect(new Sandbox().nbpair("sync", "--after-git", "nb.py")).toMatchObject({
    status: 2,
    said: expect.stringContaining("post-checkout"),
  });
});
