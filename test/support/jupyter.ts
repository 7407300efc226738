// Jupyter on a sandbox, for one test.
import { setTimeout as pause } from "node:timers/promises";
import { startJupyter } from "./jupyter-server.js";
import { code, ipynb, markdown } from "./notebooks.ts";

/** Import this file before sandbox.ts, so that what works in a sandbox has ended when that is removed. */
const running = [];
afterEach(async () => {
  for (const stop of running.splice(0).reverse()) await stop();
});

export const afterTest = (stop) => void running.push(stop);

export async function serve(box, options = {}) {
  const server = await startJupyter(box, { programs: process.env.JUPYTER_PROGRAMS, ...options });
  afterTest(server.stop);
  return server;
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
