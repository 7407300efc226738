import fs from "node:fs";
import { commit, follow, hooked, PAIR, passed } from "../../support/hooked.ts";

function filtered(name, body) {
  return hooked((box) => {
    box.git("config", `filter.${name}.clean`, box.script(name, body));
    box.write(".gitattributes", `*.ipynb filter=${name}\n`);
  });
}

const editing = (change) => `const notebook = JSON.parse(fs.readFileSync(0, "utf8"));
  ${change};
  console.log(JSON.stringify(notebook, null, 1));`;

function commitsAnEdit(box) {
  box.edit("nb.py", "max(", "min(");
  box.git("add", "nb.py");
  follow(box, commit(box));
  expect(commit(box)).toMatchObject(passed);
  expect(box.read("nb.ipynb")).toContain("min(");
}

test("core.autocrlf", () => {
  const box = hooked((each) => each.git("config", "core.autocrlf", "true"));
  for (const file of PAIR) fs.rmSync(box.path(file));
  box.git("checkout", "--", ".");
  commitsAnEdit(box);
  for (const file of PAIR) expect(box.read(file)).not.toMatch(/[^\r]\n/);
});

test("a filter that strips outputs leaves those of the work tree", () => {
  const box = filtered("strip", editing("for (const cell of notebook.cells) cell.outputs &&= []"));
  commitsAnEdit(box);
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
});

test("a filter that changes inputs leaves a way forward", () => {
  commitsAnEdit(filtered("drop", editing("notebook.cells.shift()")));
});

test("a filter that stores a pointer, as Git LFS does", () => {
  const digest = 'require("node:crypto").createHash("sha256").update(fs.readFileSync(0)).digest("hex")';
  const box = filtered(
    "pointer",
    `console.log("version https://git-lfs.github.com/spec/v1\\noid sha256:" + ${digest});`,
  );
  fs.rmSync(box.path(".git/nbpair"), { recursive: true });
  commitsAnEdit(box);
});

test("no run changes the index, not even its cached timestamps", () => {
  const box = filtered("drop", editing("notebook.cells.shift()"));
  box.edit("nb.py", "max(", "min(");
  box.nbpair("sync");
  box.git("add", "--all");
  box.age("nb.ipynb", 100);
  box.age("jupytext.toml", 100);
  const index = box.snapshot(".git/index");
  for (const command of ["hook", "check", "status", "sync"]) expect(box.nbpair(command).status).toBe(0);
  expect(box.snapshot(".git/index")).toEqual(index);
});
