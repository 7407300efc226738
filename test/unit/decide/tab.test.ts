// The rules for an editor's tab, as a table. No disk and no git.
import fc from "fast-check";
import { decide } from "../../../src/decide/decide.ts";
import { findFormat } from "../../../src/formats/registry.ts";
import { Carried } from "../../../src/notebook/carried.ts";
import { fingerprint } from "../../../src/pipeline/tab/fingerprint.ts";
import { parseText } from "../../../src/twin/text-form.ts";

const dialect = { format: findFormat(".py", "percent"), context: { extension: ".py", options: {} } };
const stream = (text) => ({ output_type: "stream", name: "stdout", text });

/** "x = 1; x => 1 [4] | y = 2" is a cell of two lines that printed 1 in run 4, and one that never ran. */
function notebookOf(cells) {
  const cellOf = (cell) => {
    const [, lines, printed, count] = /^(.*?)(?: => (\S+))?(?: \[(\d+)\])?$/.exec(cell);
    const outputs = Carried.of(printed ? [stream(printed)] : []);
    const executionCount = count ? Number(count) : null;
    return { type: "code", id: lines[0], source: lines.replaceAll("; ", "\n"), metadata: {}, outputs, executionCount };
  };
  return { cells: cells.split(" | ").map(cellOf), metadata: {} };
}

function shown({ cells }) {
  const cellOf = ({ source, outputs, executionCount }) =>
    [
      source.replaceAll("\n", "; "),
      outputs?.decode()[0] && `=> ${outputs.decode()[0].text}`,
      executionCount && `[${executionCount}]`,
    ]
      .filter(Boolean)
      .join(" ");
  return cells.map(cellOf).join(" | ");
}

/** A role that `files` has as null is missing on disk. */
function decided(files, event, { own = "ipynb", branch = "main", isAtHead = false, isInRepository = true } = {}) {
  const fileOf = ([role, cells]) => {
    const notebook = cells ? notebookOf(cells) : undefined;
    const text = notebook?.cells.map(({ source }) => `# %%\n${source}\n`).join("\n") ?? "";
    const content = role === "text" && cells !== null ? parseText(text, dialect) : notebook;
    return { role, kind: role, path: role, content, onDisk: content && { stamp: cells, digest: cells }, inGit: {} };
  };
  const facts = { policy: { strategy: "auto" }, files: Object.entries(files).map(fileOf), stashes: [] };
  const dear = { branch, isAtHead, isInRepository, keptResults: { kept: [], wasBare: false, digestOf: String } };
  const rules = decide(facts, { ...event, role: own, fingerprint });
  let step = rules.next();
  while (!step.done) step = rules.next(step.value.fact === "printed" ? step.value.about[1] : dear[step.value.fact]);
  return step.value;
}

/** The tab loaded `base` on the branch main, and now shows `tab`. The files hold `disk`. */
function outcome(kind, row) {
  const { base, tab = base, disk = base, roles = ["ipynb", "text"], answer } = row;
  const filesWith = (cells) => Object.fromEntries(roles.map((role) => [role, cells]));
  const loading = { kind: "tab loads", notebook: notebookOf(base) };
  const loaded = decided(filesWith(base), loading, { own: row.own }).tab.base;
  const files = { ...filesWith(disk), ...row.files };
  const decision = decided(files, { kind, notebook: notebookOf(tab), base: loaded, answer }, row);
  const written = Object.fromEntries(decision.writes.map(({ file, bytes }) => [file.role, shown(bytes)]));
  return { ...decision.tab, files, written, shows: decision.tab.shown ? shown(decision.tab.shown.notebook) : tab };
}

describe("what a tab shows after following, and what its save writes", () => {
  // prettier-ignore
  test.each([
    { when: "git brings other code with its outputs", base: "n = 1 => 1 [1]", disk: "n = 2 => 2 [1]", then: "n = 2 => 2 [1]" },
    { when: "another window has run a cell", base: "a() | b()", tab: "a() | b() | c()", disk: "a() => 8 [2] | b()", then: "a() => 8 [2] | b() | c()" },
    { when: "each has run another cell", base: "a() | b()", tab: "a() => 1 [1] | b()", disk: "a() | b() => 2 [1]", then: "a() => 1 [1] | b() => 2 [1]" },
    { when: "both have run one cell", base: "a()", tab: "a() => 1 [1]", disk: "a() => 2 [1]", then: "a() => 1 [1]" },
    { when: "the tab has cleared a cell that ran elsewhere", base: "a() => 1 [1]", tab: "a()", disk: "a() => 2 [2]", then: "a()" },
    { when: "the disk's outputs were cleared", base: "a() => 1 [1]", disk: "a()", then: "a()" },
    { when: "the script has changed a cell", base: "n = 1 => 1 [1]", disk: "n = 2 => 1", then: "n = 2 => 1" },
    { when: "the script has changed a cell that the tab ran", base: "n = 1 => 0 [1]", tab: "n = 1 => 1 [2]", disk: "n = 2 => 0", then: "n = 2 => 1" },
    { when: "a formatter has changed a cell that the tab ran", base: "f( 'a' )", tab: "f( 'a' ) => 1 [2]", disk: 'f("a")', then: 'f("a") => 1 [2]' },
    { when: "other code has come with its result, for a cell that the tab ran", base: "n = 1", tab: "n = 1 => 1 [1]", disk: "n = 2 => 2 [1]", then: "n = 2 => 2 [1]" },
    { when: "the tab has edited a cell", base: "n = 1 => 1 [1]", tab: "n = 2 => 1 [1]", then: "n = 2 => 1 [1]" },
    { when: "the tab has edited a cell that ran elsewhere", base: "n = 1", tab: "n = 2", disk: "n = 1 => 1 [1]", then: "n = 2 => 1" },
    { when: "each has edited a line of one cell and run it", base: "a = 1; b = 1", tab: "a = 2; b = 1 => 3 [1]", disk: "a = 1; b = 3 => 4 [1]", then: "a = 2; b = 3 => 3" },
    { when: "cells have moved on disk", base: "a() | b()", tab: "a() => 1 [1] | b()", disk: "b() => 2 [1] | a()", then: "b() => 2 [1] | a() => 1 [1]" },
    { when: "the branch has changed under a clean tab", branch: "other", base: "n = 1 => 1 [1]", disk: "n = 2 => 2 [1]", then: "n = 2 => 2 [1]" },
    { when: "a branch was made under unsaved work", branch: "new", isAtHead: true, base: "n = 1", tab: "n = 2", then: "n = 2" },
    { when: "the branch has changed, and git tracks neither file", branch: "other", isInRepository: false, base: "n = 1", tab: "n = 2", then: "n = 2" },
    { when: "a rebase has stopped", branch: null, base: "a = 1 | b = 1", tab: "a = 2 | b = 1", disk: "a = 1 | b = 3", then: "a = 2 | b = 3" },
  ])("$when", (row) => {
    for (const own of ["ipynb", "text"]) {
      const [followed, saved] = ["tab follows", "tab saves"].map((kind) => outcome(kind, { ...row, own }));
      expect([own, followed.shows, saved.written.ipynb]).toEqual([own, row.then, row.then]);
      expect([followed.question, saved.question]).toEqual([undefined, undefined]);
    }
  });
});

test("the tab of a text alone keeps its outputs, and loses the count of a cell that was changed", () => {
  const row = { own: "text", roles: ["text"], base: "a = 1 | b = 1", disk: "a = 2 | b = 1" };
  const { shows, shown } = outcome("tab follows", { ...row, tab: "a = 1 => 1 [1] | b = 1 => 1 [2]" });
  expect([shows, shown.newOutputs]).toEqual(["a = 2 => 1 | b = 1 => 1 [2]", []]);
});

describe("an unsaved edit that conflicts", () => {
  const row = { base: "a = 1 | b = 1", tab: "a = 2 | b = 1", disk: "a = 3 | b = 4" };
  const place = { cell: 1, what: "source", ours: "a = 2", theirs: "a = 3" };

  test("hides no other edit, and is asked about until it is settled", () => {
    const { shows, base, question, files } = outcome("tab follows", row);
    expect([shows, question]).toEqual(["a = 2 | b = 4", { kind: "unsaved", places: [place] }]);
    const later = (cells) => decided(files, { kind: "tab follows", notebook: notebookOf(cells), base }).tab.question;
    expect(later("a = 2 | b = 5")).toEqual(question);
    expect(later("a = 3 | b = 4")).toBeUndefined();
  });

  test.each([
    { keep: "the tab's", then: "a = 2 | b = 4" },
    { keep: "the other", then: "a = 3 | b = 4" },
  ])("is settled by keeping $keep", ({ keep, then }) => {
    const { shows, base, files } = outcome("tab follows", { ...row, answer: { to: "unsaved", keep } });
    const next = decided(files, { kind: "tab follows", notebook: notebookOf(shows), base }).tab;
    expect([shows, next.shown, next.question]).toEqual([then, undefined, undefined]);
  });

  test("is saved, and the edit that it replaced is kept in the base unless a twin holds it", () => {
    expect(outcome("tab saves", row).base.overruled).toBeUndefined();
    const { base, written } = outcome("tab saves", { ...row, roles: ["ipynb"] });
    expect(written).toEqual({ ipynb: "a = 2 | b = 4" });
    const event = { kind: "tab follows", notebook: notebookOf(row.tab), base };
    expect(decided({ ipynb: "a = 9 | b = 4" }, event).tab.question.places).toEqual([{ ...place, ours: "a = 9" }]);
    expect(decided({ ipynb: "a = 3 | b = 4" }, event).tab.question).toBeUndefined();
    const { writes } = decided(
      { ipynb: "a = 9 | b = 7" },
      { ...event, answer: { to: "overruled", keep: "the other" } },
    );
    expect(shown(writes[0].bytes)).toBe("a = 3 | b = 7");
  });
});

describe("a tab is held", () => {
  const gone = { ipynb: null, text: null };
  // prettier-ignore
  test.each([
    { when: "it has an edit from another branch", branch: "other", tab: "a = 2 | b = 1", disk: "a = 1 | b = 3", then: "switched" },
    { when: "it has one, though the notebook is the same there", branch: "other", tab: "a = 2 | b = 1", then: "switched" },
    { when: "it has a result from another branch", branch: "other", tab: "a = 1 => 1 [1] | b = 1", then: "switched" },
    { when: "the branch lacks the notebook", branch: "other", files: gone, then: "gone" },
    { when: "the branch lacks the text, whose .ipynb git ignores", branch: "other", own: "text", files: { text: null }, then: "gone" },
    { when: "the whole pair was removed", files: gone, then: "gone" },
  ])("when $when", (row) => {
    for (const kind of ["tab follows", "tab saves"]) {
      const { question, written, shown, base, isToCreate } = outcome(kind, { base: "a = 1 | b = 1", ...row });
      expect({ kind: question.kind, written, shown, base, isToCreate }).toEqual({ kind: row.then, written: {} });
    }
  });

  test.each([
    { keep: "the tab's", then: "a = 2 | b = 3" },
    { keep: "the other", then: "a = 1 | b = 3" },
  ])("until its user keeps $keep", ({ keep, then }) => {
    const row = { branch: "other", base: "a = 1 | b = 1", tab: "a = 2 | b = 1", disk: "a = 1 | b = 3" };
    const { shows, base } = outcome("tab follows", { ...row, answer: { to: "switched", keep } });
    expect([shows, base.branch]).toEqual([then, "other"]);
  });
});

test("a file that was deleted by itself is saved again, and a new notebook replaces no text", () => {
  expect(outcome("tab saves", { base: "a = 1", files: { ipynb: null } }).isToCreate).toBe(true);
  const saveAs = (text) => decided({ ipynb: null, text }, { kind: "tab saves", notebook: notebookOf("a = 1") });
  expect(saveAs("keep()").stop).toEqual({ kind: "taken", path: "text" });
  for (const text of ["a = 1", null]) expect(saveAs(text).tab.isToCreate).toBe(true);
});

test("an editor's spelling of outputs is no run", () => {
  const print = (...outputs) => fingerprint(Carried.of(outputs));
  const display = (data) => ({ output_type: "display_data", data, metadata: {} });
  expect(print(stream(["a\n", " 10%\r"]), stream("100%\n"))).toBe(print(stream("a\n100%\n")));
  expect(print(display({ "image/png": "AAAA\n", "application/json": { a: 1, b: 2 } }))).toBe(
    print(display({ "application/json": { b: 2, a: 1 }, "image/png": ["AAAA"] })),
  );
  expect(print(stream("1"))).not.toBe(print({ ...stream("1"), name: "stderr" }));
  expect(print(display({ "text/plain": "a b" }))).not.toBe(print(display({ "text/plain": "ab" })));
});

test("a tab does not follow a text that was emptied, and its save brings the cells back", () => {
  const row = { own: "text", roles: ["text"], base: "a = 1 | b = 1", disk: "" };
  expect(outcome("tab follows", row).shows).toBe(row.base);
  expect(outcome("tab saves", row).written).toEqual({ text: row.base });
});

test("whatever both sides did: no edit or fresh result is lost, no count lies, and a second look finds nothing", () => {
  const deeds = fc.array(fc.constantFrom("left", "edited", "run", "edited and run", "removed"), {
    minLength: 5,
    maxLength: 5,
  });
  // Each result names the code that made it.
  const after = (done, value) =>
    [..."abcde"]
      .flatMap((name, i) => {
        const code = `${name}=${done[i].includes("edited") ? value : 0}`;
        const result = done[i].includes("run") ? ` => ${code}/${value} [${value}]` : "";
        return done[i] === "removed" ? [] : [code + result];
      })
      .concat("z=0")
      .join(" | ");
  const check = (inTab, onDisk) => {
    const row = { base: after(Array(5).fill("left")), tab: after(inTab, 1), disk: after(onDisk, 2) };
    const { shows, base, question, files } = outcome("tab follows", row);
    expect(outcome("tab saves", row).written.ipynb).toBe(shows);
    for (const [, code, ranAs] of shows.matchAll(/(\S+) => (\S+)\/\d \[/g)) expect(ranAs).toBe(code);
    [..."abcde"].forEach((name, i) => {
      if (inTab[i].includes("edited")) expect(shows).toContain(`${name}=1`);
      if (inTab[i] === "edited and run") expect(shows).toContain(`${name}=1/1 [1]`);
      if (inTab[i] === "left" && onDisk[i].includes("run")) expect(shows).toMatch(new RegExp(`${name}=\\d/2 \\[2`));
      if (onDisk[i].includes("edited") && !question) expect(shows).toContain(`${name}=2`);
    });
    const again = decided(files, { kind: "tab follows", notebook: notebookOf(shows), base }).tab;
    expect([again.shown, again.question]).toEqual([undefined, question]);
  };
  fc.assert(fc.property(deeds, deeds, check), { seed: 28, numRuns: 200 });
});
