import fs from "node:fs";
import { codeOf } from "./failure.ts";
import { IS_WINDOWS } from "./platform.ts";

const TICK_MS = 10;
/** Windows soon gives the id of an ended process to another, so an old id says nothing. */
const ID_LASTS_MS = 2 * 3_600_000;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Whether a process that was running at `time` has led to this one. Off Linux, whether it may still run. */
export function isAncestor(pid: number, time: number): boolean {
  const hasTable = process.platform === "linux" && fs.existsSync("/proc/self/stat");
  if (!hasTable) return Date.now() - time < ID_LASTS_MS && isRunning(pid);
  try {
    for (let at = process.pid; at > 0;) {
      const stat = fs.readFileSync(`/proc/${at}/stat`, "utf8");
      const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
      // Each new container hands out the same few ids again.
      if (at === pid) return bootTime() + Number(fields[19]) * TICK_MS <= time;
      at = Number(fields[1]);
    }
    return false;
  } catch {
    return isRunning(pid);
  }
}

/** Lets a signal that was held off take its course. Windows cannot send SIGHUP. */
export function endBy(signal: NodeJS.Signals): void {
  process.kill(process.pid, IS_WINDOWS ? "SIGTERM" : signal);
}

function bootTime(): number {
  return Date.now() - parseFloat(fs.readFileSync("/proc/uptime", "utf8")) * 1000;
}
