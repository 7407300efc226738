// `nbpair watch` as a process beside a test.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import { NBPAIR } from "./sandbox.ts";

/** Only ends a hang. */
const GIVE_UP_MS = 20_000;

export async function until(isSo, explain = () => "") {
  for (const start = Date.now(); Date.now() - start < GIVE_UP_MS; await pause(10)) {
    try {
      if (isSo()) return;
    } catch {
      // The file may not be there yet.
    }
  }
  throw new Error(`It never came true: ${isSo}\n${explain()}`);
}

/** Starts a watcher, and returns once it says that it is watching. */
export async function watching(box, args = [], { cwd = ".", nbpair = NBPAIR } = {}) {
  const log = path.join(box.home, `watch-${box.residents.length}.log`);
  const out = fs.openSync(log, "w");
  const [program, ...words] = [...nbpair, "watch", ...args];
  const child = spawn(program, words, { cwd: box.path(cwd), env: box.env, stdio: ["ignore", out, out] });
  fs.closeSync(out);
  const ended = once(child, "exit");
  const all = () => fs.readFileSync(log, "utf8");
  let marks = 0;
  const watcher = {
    /** All lines but those about the marker. */
    said: () => all().replace(/^.*marker\.ipynb.*\n/gm, ""),
    until: (isSo) => until(isSo, all),
    holds: (file, text) => until(() => box.read(file).includes(text), all),

    /** Saves an ignored pair and sees it synced, twice: by then all earlier changes and their echoes have been met. */
    async settle() {
      if (marks === 0 && box.exists(".git")) fs.appendFileSync(box.path(".git/info/exclude"), "marker.*\n");
      for (const mark of [++marks, ++marks]) {
        box.write(
          "marker.py",
          `# ---\n# jupyter:\n#   jupytext:\n#     formats: ipynb,py:percent\n# ---\n\n# %%\nmark = ${mark}\n`,
        );
        await watcher.holds("marker.ipynb", `mark = ${mark}`);
      }
    },

    async stop(signal) {
      child.kill(signal);
      const [status] = await ended;
      return status;
    },
  };
  box.residents.push(watcher);
  await watcher.until(() => all().includes("Watching"));
  return watcher;
}
