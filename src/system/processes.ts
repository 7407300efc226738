import fs from "node:fs";
import { codeOf } from "./failure.ts";

const TICK_MS = 10;

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}

/** Whether a process that was running at `time` has led to this one. Off Linux, whether one of that id runs. */
export function isAncestor(pid: number, time: number): boolean {
  if (process.platform !== "linux" || !fs.existsSync("/proc/self/stat")) return isRunning(pid);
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

function bootTime(): number {
  return Date.now() - parseFloat(fs.readFileSync("/proc/uptime", "utf8")) * 1000;
}
