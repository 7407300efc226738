// Jupyter on a sandbox, for one test.
import { setTimeout as pause } from "node:timers/promises";
import { startJupyter } from "./jupyter-server.js";
import { code, ipynb, markdown } from "./notebooks.ts";

export async function serve(box, options = {}) {
  const server = await startJupyter(box, { programs: process.env.JUPYTER_PROGRAMS, ...options });
  box.residents.push(server);
  return { ...server, box };
}

/** Tries `check` until it passes. The limit only ends a hang. */
export async function eventually(check) {
  for (const end = Date.now() + 60_000; ; await pause(100)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

/** Edits a notebook that a client holds, as its user would. */
export function typeIn(tab, from, to) {
  const cell = tab.cells.find(({ source }) => source.includes(from));
  cell.source = cell.source.replace(from, to);
  return tab;
}

export function expectInBoth(box, ...texts) {
  for (const text of texts) for (const file of ["nb.py", "nb.ipynb"]) expect(box.read(file)).toContain(text);
}

const kernelspec = { display_name: "Python 3 (ipykernel)", language: "python", name: "python3" };

export const tides = (...more) =>
  ipynb(
    [
      markdown("# Tides"),
      code("heights = [2, 7, 4]\nprint(len(heights))", "3\n"),
      code("level = sum(heights)\nprint(level)", "13\n"),
      code("peak = max(heights)\nprint(peak)", "7\n"),
      ...more,
    ],
    { metadata: { kernelspec } },
  );
