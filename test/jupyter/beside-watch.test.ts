// The extension and `nbpair watch` on the same files, each hearing of the other's writes.
import path from "node:path";
import { PAIR } from "../support/hooked.ts";
import { serve, tides, typeIn } from "../support/jupyter.ts";
import { Sandbox } from "../support/sandbox.ts";
import { watching } from "../support/watching.ts";

async function sideBySide() {
  const box = new Sandbox().commitPair(tides());
  const server = await serve(box);
  const watcher = await watching(box, [], { nbpair: [path.join(process.env.JUPYTER_PROGRAMS, "nbpair")] });
  return { box, server, watcher, tab: await server.open("nb.ipynb") };
}

test("a stale tab and an editor take turns: every edit is kept, nothing is asked, and the writing ends", async () => {
  const { box, server, watcher, tab } = await sideBySide();
  for (let round = 0; round < 10; round++) {
    box.edit("nb.py", "print(peak", `print(peak, ${round}`);
    // In every other round the watcher has not had the edit yet.
    if (round % 2) await watcher.holds("nb.ipynb", `print(peak, ${round}`);
    await server.save("nb.ipynb", typeIn(tab, "print(level", `print(level, ${round}`));
    await watcher.holds("nb.py", `print(level, ${round}`);
  }
  await watcher.settle();
  const all = "9, 8, 7, 6, 5, 4, 3, 2, 1, 0)";
  for (const file of PAIR) for (const name of ["peak", "level"]) expect(box.read(file)).toContain(`${name}, ${all}`);
  expect(box.outputs("nb.ipynb")).toEqual([null, "3\n", "13\n", "7\n"]);
  const said = watcher.said();
  expect(said.replace(/^(nbpair {2}Watching|nb\.\w+ +updated).*\n/gm, "")).toBe("");
  await watcher.settle();
  expect(watcher.said()).toBe(said);
});

test("the watcher does not settle a stale tab's conflict in the tab's favour", async () => {
  const { box, server, watcher, tab } = await sideBySide();
  box.edit("nb.py", "max(heights)", "min(heights)");
  await watcher.holds("nb.ipynb", "min(heights)");
  await server.save("nb.ipynb", typeIn(tab, "max(heights)", "heights[0]"));
  await watcher.settle();
  expect(watcher.said()).toContain("conflicts with");
  expect(box.read("nb.py")).toContain("min(heights)");
  expect(box.read("nb.ipynb")).toContain("heights[0]");
});
