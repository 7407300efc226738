// A pair that nobody has touched costs a look at its files' stamps. Whatever could change the answer is still seen.
import fs from "node:fs";
import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

/** Names each file of a pair that nbpair opens. With `later`, its clock is a minute ahead of the files' times. */
function spied(box, later = true) {
  const spy = box.script(
    `spy-${later}.cjs`,
    `const [{ now }, { openSync }] = [Date, fs];
    Date.now = () => now() + ${later ? 60_000 : -60_000};
    fs.openSync = (file, ...rest) => {
      if (/nb\\.(ipynb|py)$/.test(file)) fs.writeSync(2, "opens a file\\n");
      return openSync(file, ...rest);
    };`,
  );
  return [NBPAIR[0], "--require", spy, NBPAIR[1]];
}

const opensFiles = ({ stderr }) => stderr.includes("opens a file");

/** A committed pair that this command has found idle. */
function idle(args, prepare = (box) => box.commitPair(ipynb([code("peak=1", "7\n"), code("low = 2", "3\n")]))) {
  const box = new Sandbox();
  prepare(box);
  const run = (...more) => box.spawn([...spied(box), ...args, ...more]);
  const [first, second] = [run(), run()];
  expect([opensFiles(first), opensFiles(second)]).toEqual([true, false]);
  expect([second.status, second.stdout]).toEqual([0, first.stdout]);
  return { box, run };
}

describe.each(["sync", "hook --all", "check", "status"])("%s passes over an idle pair", (command) => {
  test("but sees an edit that keeps a file's size and time", () => {
    const { box, run } = idle(command.split(" "), (box) => {
      box.commitPair(ipynb([code("peak=1", "7\n")]));
      fs.utimesSync(box.path("nb.py"), 1e9, 1e9);
    });
    box.edit("nb.py", "peak=1", "peak=2");
    fs.utimesSync(box.path("nb.py"), 1e9, 1e9);
    expect(run().stdout).toMatch(/updated|ahead/);
  });
});

test("watch counts an idle pair without reading it, and follows its next save", async () => {
  const box = new Sandbox().commitPair(ipynb([code("peak = 1")]));
  const first = await watching(box, [], { nbpair: spied(box) });
  await first.stop("SIGTERM");
  const second = await watching(box, [], { nbpair: spied(box) });
  expect(first.said()).toContain("opens a file");
  expect(second.said()).toMatch(/^.*Watching .*1 pair.*\n$/);
  box.edit("nb.py", "peak = 1", "peak = 2");
  await second.holds("nb.ipynb", "peak = 2");
});

test("a file that is as young as the clock's tick is read again", () => {
  const box = new Sandbox().commitPair();
  for (let run = 0; run < 3; run++) expect(opensFiles(box.spawn([...spied(box, false), "sync"]))).toBe(true);
});

test.each([
  ["another pairing", "jupytext.toml", 'formats = "ipynb,py:percent,md"', /nb.md +created/],
  ["a strip", "nbpair.toml", "strip = true", /stripped/],
  ["a guard", "nbpair.toml", "guards = { max_output_size = 1 }", /nb.ipynb:cell 1/],
])("%s in the config takes effect", (_, file, text, said) => {
  const { box, run } = idle(["sync"]);
  box.write(file, text);
  expect(run().stdout).toMatch(said);
});

test("a flag takes effect", () => {
  expect(idle(["hook", "--all"]).run("--strip").stdout).toContain("stripped");
});

test("a formatter, whose own config may have changed, always runs", () => {
  const box = new Sandbox().commitPair(ipynb([code('name = "tide"')]));
  const format = () => box.spawn([...spied(box), "sync", "--fmt"]).stdout;
  expect([format(), format()]).toEqual(["", ""]);
  box.write("ruff.toml", '[format]\nquote-style = "single"\n');
  expect(format()).toContain("formatted");
});

test("what was said of a pair is said again", () => {
  const box = new Sandbox().commitPair();
  box.write("nbpair.toml", "guards = { max_output_size = 1 }");
  for (let run = 0; run < 2; run++) expect(box.spawn([...spied(box), "hook", "--all"]).status).toBe(1);
});

test("status and check --stale go on naming a stale cell", () => {
  const { box, run } = idle(["status"], (box) => {
    box.commitPair(ipynb([code("peak = 1", "7\n"), code("low = 2", "3\n")]));
    box.edit("nb.py", "low = 2", "low = 3");
    box.nbpair("sync");
    box.commitAll();
  });
  expect(JSON.parse(run("--json").stdout).pairs).toMatchObject([{ stale: [2] }]);
  const statuses = [[], [], ["--stale"], ["--stale"]].map(
    (flags) => box.spawn([...spied(box), "check", ...flags]).status,
  );
  expect(statuses).toEqual([0, 0, 1, 1]);
});

test("the hook sees a twin leave the index, and a text that is staged behind the work tree's back", () => {
  const { box, run } = idle(["hook", "--all"]);
  box.git("rm", "--quiet", "--cached", "nb.py");
  expect(run().status).toBe(1);
  box.git("add", "nb.py");
  expect(run().status).toBe(0);
  box.write("../other.py", box.read("nb.py").replace("peak=1", "peak=2"));
  box.git("update-index", "--cacheinfo", `100644,${box.git("hash-object", "-w", "../other.py").trim()},nb.py`);
  expect(run().status).toBe(1);
});

test("the hook sees that a notebook is no longer ignored", () => {
  const { box, run } = idle(["hook", "--all"], (box) => {
    box.write(".gitignore", "*.ipynb\n");
    box.commitPair();
  });
  box.write(".gitignore", "");
  expect(run().stdout).toContain("git add nb.ipynb");
});

test("a record that is gone is made again", () => {
  const { box, run } = idle(["sync"]);
  fs.rmSync(box.path(".git/nbpair/records"), { recursive: true });
  run();
  expect(fs.readdirSync(box.path(".git/nbpair/records"))).toHaveLength(1);
});

test.each([
  ["cut off", (text) => text.slice(0, -9)],
  ["of another shape", (text) => text.replace('"files":[', '"files":[1,')],
  ["with another row", (text) => text.replace("in-step", "conflict")],
])("notes that are %s cost only a read", (_, damage) => {
  const { box, run } = idle(["status"]);
  const { stdout } = run();
  box.write(".git/nbpair/idle-status.json", damage(box.read(".git/nbpair/idle-status.json")));
  expect(run()).toMatchObject({ status: 0, stdout, stderr: expect.stringContaining("opens a file") });
});

test("check and status leave no trace in a fresh clone", () => {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.commitPair();
  fs.rmSync(box.path(".git/nbpair"), { recursive: true });
  for (const command of ["check", "status"]) expect(box.spawn([...spied(box), command]).status).toBe(0);
  expect(box.exists(".git/nbpair")).toBe(false);
});
