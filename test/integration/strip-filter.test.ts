import fs from "node:fs";
import { Readable } from "node:stream";
import fc from "fast-check";
import { contentPackets, packetLists } from "../../src/commands/strip/packets.ts";
import { code, ipynb, KERNEL } from "../support/notebooks.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const [RAN, BARE] = [ipynb([code("f()", "7\n")]), ipynb([code("f()")])];

function filtered(flags = "") {
  const box = new Sandbox();
  box.git("config", "filter.strip.process", `'${NBPAIR.join("' '")}' strip --filter-process ${flags}`);
  box.git("config", "filter.strip.required", "true");
  box.write(".gitattributes", "*.ipynb filter=strip\n");
  return box;
}

test("commits are clean, the work tree keeps its outputs, and a new run is no change", () => {
  const box = filtered();
  const long = "x = 1\n".repeat(30_000);
  const files = { "a = b é.ipynb": RAN, "deep/large.ipynb": ipynb([code(long, "y".repeat(300_000))]) };
  for (const [file, content] of Object.entries(files)) box.write(file, content);
  box.commitAll();
  expect(box.git("show", "HEAD:a = b é.ipynb")).toBe(BARE);
  expect(box.git("show", "HEAD:deep/large.ipynb")).toBe(ipynb([code(long)]));
  expect(Object.keys(files).map(box.read)).toEqual(Object.values(files));

  box.edit("a = b é.ipynb", "7", "eight");
  expect(box.git("diff")).toBe("");
  fs.rmSync(box.path("deep"), { recursive: true });
  box.git("restore", "deep");
  expect(box.read("deep/large.ipynb")).toBe(files["deep/large.ipynb"]);
});

test("each file gets its own settings, below the filter's flags", () => {
  const box = filtered("--keep-count");
  box.write(
    "nbpair.toml",
    'exclude = ["vendor/"]\n[[overrides]]\nfiles = ["reports/"]\nstrip_options = { keep_output = true }\n',
  );
  const noisy = ipynb([code("f()", "7\n", { scrolled: true })]);
  for (const folder of ["vendor", "reports", "work"]) box.write(`${folder}/nb.ipynb`, noisy);
  expect(box.spawn(["git", "add", ".."], { cwd: "work" }).said).toBe("");
  expect(box.git("show", ":vendor/nb.ipynb")).toBe(noisy);
  expect(box.git("show", ":reports/nb.ipynb")).toBe(RAN);
  expect(JSON.parse(box.git("show", ":work/nb.ipynb")).cells).toMatchObject([{ execution_count: 1, outputs: [] }]);
});

describe("a paired notebook", () => {
  const FLAGS = "--normalize-kernel --drop-empty-cells --drop-tagged-cells answer --extra-keys cell.metadata.author";
  const cells = [
    code("f()", "7\n", { author: "me", hidden: true }),
    code(""),
    code("g()", "8\n", { tags: ["answer"] }),
  ];

  function staged(pairing, ignored = "") {
    const box = filtered(FLAGS);
    box.write("jupytext.toml", pairing);
    box.write(".gitignore", ignored);
    box.write("nb.ipynb", ipynb(cells, { metadata: { kernelspec: { ...KERNEL, name: "mine" } } }));
    box.must(...NBPAIR, "sync");
    const { said } = box.spawn(["git", "add", "--all"]);
    return { box, said, inIndex: box.git("show", ":nb.ipynb") };
  }

  test.each([
    [PAIRING, "tagged cells"],
    ['formats = "ipynb,jupyter"', "outputs"],
  ])("under %j keeps what its twin shows, so that a clone is in step", (pairing, kept) => {
    const { box, said, inIndex } = staged(pairing);
    expect(said).toContain(`keeps its ${kept}`);
    expect(inIndex.includes("output_type")).toBe(kept === "outputs");
    expect(box.nbpair("hook").status).toBe(0);
    box.commitAll();
    box.git("clone", "--quiet", ".", "../clone");
    expect(box.spawn([...NBPAIR, "check"], { cwd: "../clone" })).toMatchObject({ status: 0, said: "" });
  });

  test("is stripped of everything when git ignores its twin", () => {
    expect(staged(PAIRING, "*.py")).toMatchObject({ said: "", inIndex: BARE });
  });
});

test("a broken notebook with outputs is refused, and one without passes as it is", () => {
  const box = filtered();
  box.write("cut.ipynb", RAN.slice(0, -20));
  const refused = box.spawn(["git", "add", "cut.ipynb"]);
  expect(refused.status).not.toBe(0);
  expect(refused.said).toMatch(/^cut\.ipynb:\d+ /);
  box.write("empty.ipynb", "");
  box.git("add", "empty.ipynb");
  expect(box.git("ls-files")).toBe("empty.ipynb\n");
});

test("git can show and abort a merge that left conflict markers", () => {
  const box = filtered("--keep-output");
  const commit = (source) => (box.write("nb.ipynb", ipynb([code(source, "7\n")])), box.commitAll());
  commit("base");
  box.git("switch", "--quiet", "--create", "other");
  commit("theirs");
  box.git("switch", "--quiet", "main");
  commit("ours");
  expect(box.spawn(["git", "merge", "other"]).said).toContain("CONFLICT");
  expect(box.git("diff")).toContain("<<<<<<<");
  box.git("merge", "--abort");
  expect(box.sources("nb.ipynb")).toEqual(["ours"]);
});

test.each([RAN, "", "0016git-filter-cl"])("input that is not git's gets a sentence", (input) => {
  const done = new Sandbox({ git: false }).spawn([...NBPAIR, "strip", "--filter-process"], { input });
  expect(done).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining("nbpair strip -") });
});

test("packets are read back however the pipe cuts them", async () => {
  const sizes = fc.array(fc.constantFrom(0, 1, 65_515, 65_516, 65_517, 140_000), { maxLength: 3 });
  const holds = async (lengths, cut) => {
    const contents = lengths.map((length) => Buffer.alloc(length, "0000a"));
    const sent = Buffer.concat(contents.flatMap((content) => [...contentPackets(content)]));
    const chunks = Array.from({ length: Math.ceil(sent.length / cut) }, (_, i) =>
      sent.subarray(i * cut, (i + 1) * cut),
    );
    const read = [];
    for await (const list of packetLists(Readable.from(chunks))) read.push(Buffer.concat(list).toString());
    expect(read).toEqual(contents.map(String));
  };
  await fc.assert(fc.asyncProperty(sizes, fc.integer({ min: 65_500, max: 65_540 }), holds), { seed: 5, numRuns: 60 });
});
