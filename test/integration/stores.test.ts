// What an earlier release stored must open in every later one. These are stores of version 1, to the byte.
import { createHash } from "node:crypto";
import { stopped } from "../support/hooked.ts";
import { code, ipynb } from "../support/notebooks.ts";
import { PAIRING, Sandbox } from "../support/sandbox.ts";

const sha1 = (text) => createHash("sha1").update(text).digest("hex");
const RECORD = `{"agreed":[0,0,2],"stamps":{"ipynb":"1:1","py":"1:1"},"index":{},"head":{},\
"carries":[{"to":"ipynb","before":[0,2,1,1,1],"after":[0,0,2],"isSeen":false}],"file":"nb.ipynb",\
"cells":[["code","a = 2",{},"c0"],["code","b = 1",{},"c1"],["code","a = 1",{},"c0"]],"metadata":[{}]}\n`;
const JOURNAL = `{"version":1}
{"temporary":".nbpair-1-abc-0.tmp"}
{"file":"nb.ipynb","copy":"0","pair":["nb.ipynb","nb.py"],"isRecord":false}
`;

function stored(notebook, text) {
  const box = new Sandbox();
  box.write("jupytext.toml", PAIRING);
  box.write("nb.py", text.map((source) => `# %%\n${source}\n`).join("\n"));
  box.age("nb.py", 60);
  box.write("nb.ipynb", ipynb(notebook.map((source) => code(source))));
  box.write(`.git/nbpair/records/${sha1("nb.ipynb")}`, `nbpair-record 1 ${sha1(RECORD)}\n${RECORD}`);
  return box;
}

test("a record gives the base", () => {
  const box = stored(["a = 3", "b = 1"], ["a = 2", "b = 4"]);
  expect(box.nbpair("sync")).toMatchObject({ status: 0, stderr: "" });
  expect(box.sources("nb.ipynb")).toEqual(["a = 3", "b = 4"]);
});

test("a record gives the writes that can be lost", () => {
  expect(stored(["a = 1", "b = 1"], ["a = 2", "b = 1"]).nbpair("sync")).toMatchObject(stopped("has lost an edit"));
});

test("an undo copy is restored", () => {
  const box = stored(["a = 2"], ["a = 2"]);
  const run = `.git/nbpair/undo/${String(Date.now() - 1000).padStart(15, "0")}-1-4`;
  box.write(`${run}/journal`, JOURNAL);
  box.write(`${run}/0`, "kept");
  expect(box.nbpair("undo", "nb.py").status).toBe(0);
  expect(box.read("nb.ipynb")).toBe("kept");
});
