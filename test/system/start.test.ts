// The recipes of docs/start.md, pasted into a shell line by line.
import fs from "node:fs";
import path from "node:path";
import { ipynb, tides } from "../support/notebooks.ts";
import { NBPAIR, PROJECT, Sandbox } from "../support/sandbox.ts";

const [, ...sections] = fs.readFileSync(path.join(PROJECT, "docs", "start.md"), "utf8").split(/^## /m);
const recipes = sections
  .map((section) => [section.split("\n")[0], [...section.matchAll(/^```sh\n([^]*?)\n```/gm)].map(([, block]) => block)])
  .filter(([, blocks]) => blocks.length > 0);

const committed = (box, file) => box.git("show", `HEAD:${file}`);
const RESULTS = {
  "Commit both files"(box) {
    expect(committed(box, "analysis.py")).toContain('print("done")');
    expect(committed(box, "analysis.ipynb")).toMatch(/"13\\n"[^]*done/);
  },
  "Commit only the text"(box) {
    expect(box.git("ls-files")).toBe(".gitignore\nanalysis.py\njupytext.toml\n");
    expect(box.read("analysis.ipynb")).toContain('"13\\n"');
  },
  "Strip outputs"(box) {
    expect(committed(box, "analysis.ipynb")).not.toContain('"13\\n"');
    expect(box.read("analysis.ipynb")).toContain('"13\\n"');
  },
  "Come from Jupytext"(box) {
    expect(box.read("analysis.py")).toContain("max(heights)");
  },
};

test.each(recipes)("%s", (title, blocks) => {
  const box = new Sandbox();
  box.write("analysis.ipynb", ipynb(tides()));
  if (title.includes("Jupytext")) box.write("jupytext.toml", 'formats = "ipynb,py:percent"\n');
  box.commitAll();
  fs.symlinkSync(NBPAIR[1], path.join(box.home, "nbpair"));
  box.env.PATH = [box.home, path.dirname(NBPAIR[0]), box.env.PATH].join(path.delimiter);

  for (const line of blocks.join("\n").split("\n")) {
    const [, stop] = line.split("# stops: ");
    const expected = stop ? { status: 1, said: expect.stringContaining(stop) } : { status: 0 };
    expect({ line, ...box.spawn(["sh", "-c", line]) }).toMatchObject(expected);
  }
  RESULTS[title](box);
});
