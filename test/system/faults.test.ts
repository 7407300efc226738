import { spawn } from "node:child_process";
import fs from "node:fs";
import { PAIR, refused } from "../support/hooked.ts";
import { ipynb, tides, withEdit } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

/** Both files hold an edit, so both must be written. */
function diverged() {
  const box = new Sandbox().commitPair();
  box.edit("nb.py", "max(", "min(");
  box.edit("nb.ipynb", "'m'", "'cm'");
  const old = box.snapshot(...PAIR);
  return { box, old, merged: old.map((text) => withEdit(text, "max(", "min(").replace("'m'", "'cm'")) };
}

/** Runs nbpair with `fault` in place of the nth call that changes the disk. */
function withFault(box, nth, fault, ...args) {
  const preload = box.script(
    "fault.cjs",
    `let calls = 0;
    for (const name of ["writeFileSync", "writevSync", "renameSync", "linkSync", "utimesSync"]) {
      const real = fs[name];
      fs[name] = (...given) => {
        if (++calls !== ${nth}) return real(...given);
        if (name === "writeFileSync") real(given[0], given[1].slice(0, given[1].length >> 1));
        if (name === "writevSync") real(given[0], given[1].slice(0, given[1].length >> 1));
        fs.writeSync(2, "FAULT");
        ${fault}
      };
    }`,
  );
  return box.spawn([NBPAIR[0], "--require", preload, NBPAIR[1], ...args]);
}

const leftovers = (box) => box.git("status", "--porcelain").match(/^\?\?.*/gm);
const FAULTS = {
  "a kill": 'process.kill(process.pid, "SIGKILL");',
  "a full disk": 'throw Object.assign(new Error("no space"), { code: "ENOSPC", syscall: "write" });',
};

test.each(Object.keys(FAULTS))(
  "after %s at any step, every file is whole and the next run finishes the job",
  (fault) => {
    const { box, old } = diverged();
    const tidy = ["--pipe", "sed 's/min(/low(/'"];
    const done = old.map((text) => withEdit(text, /m(ax|in)\(/.exec(text)[0], "low(").replace("'m'", "'cm'"));
    fs.cpSync(box.root, `${box.home}/start`, { recursive: true });
    let nth = 0;
    for (let isReached = true; isReached;) {
      fs.rmSync(box.root, { recursive: true });
      fs.cpSync(`${box.home}/start`, box.root, { recursive: true });
      const { said } = withFault(box, ++nth, FAULTS[fault], "sync", ...tidy);
      isReached = said.includes("FAULT");
      expect(said).not.toContain("fault in nbpair");
      box.snapshot(...PAIR).forEach((text, i) => expect([old[i], done[i]]).toContain(text));
      expect(box.nbpair("sync", ...tidy)).toMatchObject({ status: 0, stderr: "" });
      expect(box.snapshot(...PAIR)).toEqual(done);
      expect(leftovers(box)).toBeNull();
    }
    expect(nth).toBeGreaterThan(10);
  },
);

test("a file that outgrows the system's limit changes neither file", () => {
  const { box } = diverged();
  box.edit("nb.py", "min(", `${"long_name_".repeat(5000)}(`);
  const before = box.snapshot(...PAIR);
  const done = box.spawn(["sh", "-c", 'ulimit -f 16; exec "$@"', "sh", ...NBPAIR, "sync"]);
  expect(done).toMatchObject(refused("nb.ipynb  cannot be written"));
  expect(box.snapshot(...PAIR)).toEqual(before);
  expect(leftovers(box)).toBeNull();
});

test("a read-only file stops its pair, and no other", () => {
  const { box, old, merged } = diverged();
  box.write("other.ipynb", ipynb(tides()));
  fs.chmodSync(box.path("nb.py"), 0o444);
  expect(box.nbpair("sync")).toMatchObject(refused("other.py  created", "nb.py  cannot be written: it is read-only"));
  expect(box.snapshot(...PAIR)).toEqual(old);
  fs.chmodSync(box.path("nb.py"), 0o644);
  box.nbpair("sync");
  expect(box.snapshot(...PAIR)).toEqual(merged);
});

/** What either file holds once the editor's save of `file` has been synced. */
const withSaveOf = (file) => (text) =>
  file === "nb.py" ? withEdit(text, "sum(", "len(") : text.replace("sum(", "len(");

test.each(PAIR)("an editor that saves %s during a run keeps its edit", (file) => {
  const { box, merged } = diverged();
  const editor = box.script(
    "editor",
    `const file = ${JSON.stringify(box.path(file))};
    fs.writeFileSync(file, fs.readFileSync(file, "utf8").replace("sum(", "len("));`,
  );
  expect(box.nbpair("sync", "--check", `${editor} {}`)).toMatchObject(refused(`${file}  changed while`));
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.snapshot(...PAIR)).toEqual(merged.map(withSaveOf(file)));
});

test.each(PAIR)("an editor that opens %s in the instant before it is replaced keeps its edit", (file) => {
  const { box, merged } = diverged();
  const editor = box.script(
    "editor.cjs",
    `const { renameSync } = fs;
    fs.renameSync = (from, to) => {
      if (!from.endsWith(".tmp") || !to.endsWith("${file}")) return renameSync(from, to);
      const [text, fd] = [fs.readFileSync(to, "utf8"), fs.openSync(to, "w")];
      renameSync(from, to);
      process.on("exit", () => fs.writeSync(fd, text.replace("sum(", "len(")));
    };`,
  );
  expect(box.spawn([NBPAIR[0], "--require", editor, NBPAIR[1], "sync"])).toMatchObject(refused(`${file}  changed`));
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.snapshot(...PAIR)).toEqual(merged.map(withSaveOf(file)));
  expect(leftovers(box)).toBeNull();
});

test("several runs at once leave what one would", async () => {
  const { box, merged } = diverged();
  const run = () =>
    new Promise((done) =>
      spawn(NBPAIR[0], [NBPAIR[1], "sync"], { cwd: box.root, env: box.env, stdio: "ignore" }).on("close", done),
    );
  await Promise.all([run(), run(), run(), run()]);
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.snapshot(...PAIR)).toEqual(merged);
  expect(leftovers(box)).toBeNull();
});

test.each([
  ["emptied", () => ""],
  ["cut off", (text) => text.slice(0, -40)],
  ["altered", (text) => text.replace("max(", "min(")],
  ["from a later version", (text) => text.replace("nbpair-record 1", "nbpair-record 99")],
])("a record that is %s costs nothing while git has a base", (_, damage) => {
  const { box, merged } = diverged();
  const [name] = fs.readdirSync(box.path(".git/nbpair/records"));
  box.write(`.git/nbpair/records/${name}`, damage(box.read(`.git/nbpair/records/${name}`)));
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.snapshot(...PAIR)).toEqual(merged);
});

test("nothing is overwritten when no undo copy can be kept", () => {
  const { box, old } = diverged();
  fs.rmSync(box.path(".git/nbpair/undo"), { recursive: true });
  box.write(".git/nbpair/undo", "in the way");
  expect(box.nbpair("sync")).toMatchObject(refused("copy for nbpair undo"));
  expect(box.snapshot(...PAIR)).toEqual(old);
});
