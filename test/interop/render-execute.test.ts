// `nbpair render --execute` on a real Python kernel.
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { wordsOf } from "../support/rendering.ts";
import { Sandbox } from "../support/sandbox.ts";

const words = (box) => wordsOf(/<main>.*<\/main>/s.exec(box.read("nb.html"))[0]);

test("the page has fresh outputs and the values of {eval}, from the cache too, and the notebook is not written", () => {
  const box = new Sandbox();
  const source = "x = 6\nprint(x, file=open('runs', 'a'), flush=True)\nx * 7";
  const cells = [code(source, "stale\n", { tags: ["remove-input"] }), markdown(":::{note}\nx is {eval}`x`\n:::")];
  box.write("nb.ipynb", ipynb([...cells, code("x = 1"), markdown("now {eval}`x`")]));
  const before = box.snapshot("nb.ipynb");
  expect(box.nbpair("render", "nb.ipynb", "--execute", "cache")).toMatchObject({ status: 0 });
  expect([words(box), box.snapshot("nb.ipynb")]).toEqual(["42 Note x is 6 x = 1 now 1", before]);
  box.edit("nb.ipynb", "now", "then");
  box.nbpair("render", "nb.ipynb", "--execute", "cache");
  expect([words(box), box.read("runs")]).toEqual(["42 Note x is 6 x = 1 then 1", "6\n"]);
});

test("a failing cell is reported with its line, and no page is written", () => {
  const box = new Sandbox();
  box.write("nb.py", "# %%\nx = 1\n\n# %%\nx / 0\n");
  const { status, said } = box.nbpair("render", "nb.py", "--execute", "force");
  expect([status, box.exists("nb.html")]).toEqual([1, false]);
  expect(said).toMatch(/nb\.py:5.*ZeroDivisionError/s);
});
