// What an earlier release stored must open in every later one. These are such stores, to the byte.
import { createHash } from "node:crypto";
import { stopped } from "../support/hooked.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const sha1 = (text) => createHash("sha1").update(text).digest("hex");
const RECORD = `{"agreed":[0,0,2],"stamps":{"ipynb":"1:1","py":"1:1"},"index":{},"head":{},\
"carries":[{"to":"ipynb","before":[0,2,1,1,1],"after":[0,0,2],"isSeen":false}],"file":"nb.ipynb",\
"cells":[["code","a = 2",{},"c0"],["code","b = 1",{},"c1"],["code","a = 1",{},"c0"]],"metadata":[{}]}\n`;
const RECORD_2 = RECORD.replace('"carries"', '"digests":{"ipynb":"1:a","py":"1:b"},"twins":["nb.py"],"writes"');
const JOURNAL = `{"version":1}
{"temporary":".nbpair-1-abc-0.tmp"}
{"file":"nb.ipynb","copy":"0","pair":["nb.ipynb","nb.py"],"isRecord":false}
`;

function stored(notebook, text, version = 1) {
  const [box, record] = [new Sandbox(), version === 1 ? RECORD : RECORD_2];
  box.write("jupytext.toml", PAIRING);
  box.write("nb.py", text.map((source) => `# %%\n${source}\n`).join("\n"));
  box.age("nb.py", 60);
  box.write("nb.ipynb", ipynb(notebook.map((source) => code(source))));
  box.write(`.git/nbpair/records/${sha1("nb.ipynb")}`, `nbpair-record ${version} ${sha1(record)}\n${record}`);
  return box;
}

test.each([1, 2])("a record of version %i gives the base", (version) => {
  const box = stored(["a = 3", "b = 1"], ["a = 2", "b = 4"], version);
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.sources("nb.ipynb")).toEqual(["a = 3", "b = 4"]);
});

test.each([1, 2])("a record of version %i gives the writes that can be lost", (version) => {
  expect(stored(["a = 1", "b = 1"], ["a = 2", "b = 1"], version).nbpair("sync")).toMatchObject(
    stopped("has lost an edit"),
  );
});

test.each([1, 2])("an undo copy of version %i is restored", (version) => {
  const box = stored(["a = 2"], ["a = 2"]);
  const run = `.git/nbpair/undo/${String(Date.now() - 1000).padStart(15, "0")}-1-4`;
  box.write(`${run}/journal`, JOURNAL.replace("1", version));
  box.write(`${run}/0`, "kept");
  expect(box.nbpair("undo", "nb.py").status).toBe(0);
  expect(box.read("nb.ipynb")).toBe("kept");
});

test("a result of version 1 returns", () => {
  const box = stored(["a = 2", "b = 1"], ["a = 2", "b = 1", "print(b)"]);
  const outputs = '[{"name":"stdout","output_type":"stream","text":["1"]}]';
  const digest = (text) => sha1(text).slice(0, 14);
  const above = ["1 a = 2", "1 b = 1"].reduce((soFar, line) => digest(soFar + digest(`code:${line}`)), digest(""));
  const entry = { code: digest("code:1 print ( b )"), above: [above], among: "", id: "c2", count: 3, metadata: {} };
  const kept = { ...entry, outputs: [sha1(outputs), outputs.length], day: Math.floor(Date.now() / 86_400_000) };
  const index = JSON.stringify({ isBare: true, entries: [kept] });
  const folder = `.git/nbpair/results/1/${sha1("nb.ipynb")}`;
  box.write(`${folder}/${sha1(outputs)}`, outputs);
  box.write(`${folder}/index`, `nbpair-results 1 ${sha1(index)}\n${index}\n`);
  expect(box.nbpair("sync").status).toBe(0);
  expect(box.json("nb.ipynb").cells[2]).toMatchObject({ id: "c2", execution_count: 3, outputs: JSON.parse(outputs) });
});
