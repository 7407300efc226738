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
  let at = process.pid;
  while (at > 0 && at !== pid) at = factsOf(at)?.parent ?? pid;
  return at === pid && hasRunSince(pid, time);
}

/** Each new container hands out the same few ids again, so on Linux the process's start is looked at too. */
export function hasRunSince(pid: number, time: number): boolean {
  const facts = factsOf(pid);
  return facts ? !facts.hasEnded && facts.started <= time : isRunning(pid);
}

/** Undefined where the system does not tell. */
function factsOf(pid: number): { parent: number; started: number; hasEnded: boolean } | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, "utf8");
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const started = bootTime() + Number(fields[19]) * TICK_MS;
    return { parent: Number(fields[1]), started, hasEnded: fields[0] === "Z" };
  } catch {
    return undefined;
  }
}

function bootTime(): number {
  return Date.now() - parseFloat(fs.readFileSync("/proc/uptime", "utf8")) * 1000;
}
