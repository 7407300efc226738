import { diverge } from "../support/branches.ts";
import { code, ipynb, KERNEL, markdown, tides } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const BASE = ipynb(tides());
const [LEAST, LAST] = [BASE.replace("max(heights)", "min(heights)"), BASE.replace("max(heights)", "heights[-1]")];

function merged(base, ours, theirs, { name = "nb.ipynb", attributes, command = "merge" } = {}) {
  const versions = {
    base: base === undefined ? {} : { [name]: base },
    ours: { [name]: ours },
    theirs: { [name]: theirs },
  };
  const box = diverge(new Sandbox(), versions, attributes);
  return { box, ...box.spawn(["git", command, "theirs"]) };
}

test.each(["merge", "rebase"])("git %s of branches that edited neighbouring lines", (command) => {
  const [ours, theirs] = [BASE.replace("2, 7", "2, 9"), BASE.replace("'m'", "'ft'")];
  const { box, status } = merged(BASE, ours, theirs, { command });
  expect(status).toBe(0);
  // Neither branch has run the merged cell, or the cells below it after that.
  expect(box.read("nb.ipynb")).toBe(ours.replace("'m'", "'ft'").replaceAll('count": 1', 'count": null'));
});

test("both branches ran the notebook, each on its own machine", () => {
  const ran = (who, count) =>
    ipynb(
      tides().map((cell) =>
        cell.outputs
          ? { ...code(cell.source.join(""), who, { execution: { at: who } }), execution_count: count }
          : cell,
      ),
      {
        metadata: {
          kernelspec: { ...KERNEL, display_name: who },
          language_info: { name: "python", version: who },
          vscode: { interpreter: { hash: who } },
        },
      },
    );
  const { box, status } = merged(BASE, ran("ours", 5), ran("theirs", 8));
  expect(status).toBe(0);
  expect(box.read("nb.ipynb")).toBe(ran("ours", 5));
});

test("both branches edited one line of a notebook whose name looks like an option", () => {
  const name = "-my nb's.ipynb";
  const { box, status, said } = merged(BASE, LEAST, LAST, { name, attributes: "merge=nbpair conflict-marker-size=3" });
  expect(status).toBe(1);
  expect(said).toContain(`${name}:cell 4  conflict: both sides changed the same lines`);
  expect(box.git("ls-files", "--unmerged")).toContain(name);
  expect(box.sources(name)[3]).toBe("<<< ours\npeak = min(heights)\n===\npeak = heights[-1]\n>>> theirs\nprint(peak)");
});

test("the branches chose different kernels", () => {
  const on = (name) => ipynb(tides(), { metadata: { kernelspec: { ...KERNEL, name } } });
  const { box, status, said } = merged(BASE, on("gpu"), on("cpu"));
  expect(status).toBe(1);
  expect(said).toMatch(/changed metadata.kernelspec.name\n +ours: +"gpu"\n +theirs: "cpu"/);
  expect(box.read("nb.ipynb")).toBe(on("gpu"));
});

test("both branches added the notebook, one with a cell more", () => {
  const longer = ipynb([...tides(), markdown("The end")]);
  const { box, status, said } = merged(undefined, BASE, longer);
  expect([status, box.read("nb.ipynb")]).toEqual([0, longer]);
  expect(said).not.toContain("warning");
});

test("both branches added the notebook, with one line apart", () => {
  const { box, status } = merged(undefined, LEAST, LAST);
  expect(status).toBe(1);
  expect(box.sources("nb.ipynb")[3]).toMatch(/^<{7} ours\npeak = min.*\n={7}\npeak = heights/);
});

test("our notebook has a byte-order mark and CRLF", () => {
  const windows = (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`;
  const { box, status } = merged(BASE, windows(BASE), LEAST);
  expect([status, box.read("nb.ipynb")]).toEqual([0, windows(LEAST)]);
});

test("their notebook is broken", () => {
  const { box, status, said } = merged(BASE, LEAST, BASE.slice(0, 200));
  expect([status, box.read("nb.ipynb")]).toEqual([1, LEAST]);
  expect(said).toMatch(/nb.ipynb +was not merged, because their version cannot be read/);
  expect(box.git(.../git (show .*)/.exec(said)[1].split(" "))).toBe(BASE.slice(0, 200));
});

test("both branches repaired a broken notebook", () => {
  const { box, status, said } = merged("{", BASE, ipynb([...tides(), markdown("The end")]));
  expect([status, box.sources("nb.ipynb").at(-1)]).toEqual([0, "The end"]);
  expect(said).toContain("warning: was merged without its base");
});

describe("a pair, with the drivers that init sets up", () => {
  function mergedPair(ours, theirs) {
    const box = new Sandbox();
    box.must(...NBPAIR, "init", "--git-drivers");
    box.commitPair(BASE);
    box.git("switch", "--quiet", "--create", "theirs");
    box.commitPair(theirs).git("switch", "--quiet", "main");
    return { box: box.commitPair(ours), ...box.spawn(["git", "merge", "theirs"]) };
  }

  test("is in step after a clean merge", () => {
    const { box, status } = mergedPair(BASE.replace("Tides", "Waves"), LEAST);
    expect([status, box.nbpair("check").status]).toEqual([0, 0]);
    expect(box.git("diff", "HEAD~", "nb.ipynb")).toContain("@@ cell 4 (code) edited @@");
  });

  test("is rebuilt from its text once a conflict is resolved there", () => {
    const { box, status } = mergedPair(LEAST, LAST);
    expect(status).toBe(1);
    box.git("checkout", "--theirs", "nb.py");
    expect(box.nbpair("sync").status).toBe(0);
    expect(box.read("nb.ipynb")).toBe(LAST);
  });
});

describe("by hand", () => {
  function three() {
    const box = new Sandbox({ git: false });
    box.write("base.ipynb", BASE);
    box.write("ours.ipynb", LEAST.replace("Tides", "Waves"));
    box.write("theirs.ipynb", LAST);
    return box;
  }

  test("--prefer settles only the conflict", () => {
    const box = three();
    expect(box.nbpair("merge", "--prefer", "theirs", "base.ipynb", "ours.ipynb", "theirs.ipynb").status).toBe(0);
    expect(box.read("ours.ipynb")).toBe(LAST.replace("Tides", "Waves"));
  });

  test("undo brings our version back", () => {
    const box = three();
    const before = box.read("ours.ipynb");
    expect(box.nbpair("merge", "base.ipynb", "ours.ipynb", "theirs.ipynb").status).toBe(1);
    expect(box.read("ours.ipynb")).toContain("<<<<<<< ours");
    expect(box.nbpair("undo", "ours.ipynb").status).toBe(0);
    expect(box.read("ours.ipynb")).toBe(before);
  });

  test.each([
    [["base.ipynb", "ours.ipynb"], "merge takes three files"],
    [["base.ipynb", "ours.ipynb", "theirs.ipynb", "nb.ipynb"], "no length for a conflict marker"],
    [["gone.ipynb", "ours.ipynb", "theirs.ipynb"], "gone.ipynb  cannot be read: there is no such file"],
  ])("%j is refused", (args, cause) => {
    const box = three();
    const before = box.read("ours.ipynb");
    expect(box.nbpair("merge", ...args)).toMatchObject({ status: 2, said: expect.stringContaining(cause) });
    expect(box.read("ours.ipynb")).toBe(before);
  });
});
