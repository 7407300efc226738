import fs from "node:fs";
import { png } from "../../../support/outputs.ts";
import { prose } from "../../../support/rendering.ts";
import { Sandbox } from "../../../support/sandbox.ts";

describe.each([false, true])("a reference to a file (trust: %s)", (trust) => {
  function project() {
    const box = new Sandbox({ git: false });
    for (const folder of ["..", ".git", "data"]) {
      box.write(`${folder}/a.txt`, "the content");
      box.write(`${folder}/a.png`, png(1, 1));
    }
    fs.symlinkSync(box.home, box.path("link"), "junction");
    return { root: box.root, file: box.path("docs/nb.ipynb"), trust };
  }
  const uses = (folder) => `![](${folder}/a.png) <img src="${folder}/a.png">\n\n~~~{include} ${folder}/a.txt\n~~~`;

  test.each(["../data", "/data"])("is followed to %s", async (folder) => {
    const { main, words, findings } = await prose(uses(folder), project());
    expect([main.match(/data:image\/png/g).length, words, findings]).toEqual([2, "the content", []]);
  });

  test.each(["../..", "/..", "../link", "../.git"])("is refused for %s", async (folder) => {
    const { main, warnings } = await prose(uses(folder), project());
    expect(main).not.toMatch(/data:image|the content/);
    expect(warnings).toEqual(Array(2).fill(expect.stringContaining("outside the repository")));
  });
});
