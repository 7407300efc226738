import type { Progress } from "../pipeline/context.ts";
import { printableLine } from "../system/printable.ts";

const QUIET_MS = 500;
const REDRAW_MS = 80;

/** One line on standard error that appears only on a terminal, and only once a run has taken a while. */
export function terminalProgress(): Progress {
  let next = Date.now() + QUIET_MS;
  let isShown = false;
  return {
    show(text) {
      if (Date.now() < next || !process.stderr.isTTY || process.env.TERM === "dumb") return;
      next = Date.now() + REDRAW_MS;
      isShown = true;
      process.stderr.write(`\r${printableLine(text).slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
    },
    clear() {
      if (isShown) process.stderr.write("\r\x1b[K");
      isShown = false;
    },
  };
}
