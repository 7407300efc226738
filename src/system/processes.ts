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
  let at = process.pid;
  while (at > 0 && at !== pid) at = factsOf(at)?.parent ?? pid;
  return at === pid && hasRunSince(pid, time);
}

/** Each new container hands out the same few ids again, so on Linux the process's start is looked at too. */
export function hasRunSince(pid: number, time: number): boolean {
  const facts = factsOf(pid);
  return facts ? !facts.hasEnded && facts.started <= time : Date.now() - time < ID_LASTS_MS && isRunning(pid);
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

/** Lets a signal that was held off take its course. Windows cannot send SIGHUP. */
export function endBy(signal: NodeJS.Signals): void {
  process.kill(process.pid, IS_WINDOWS ? "SIGTERM" : signal);
}

function bootTime(): number {
  return Date.now() - parseFloat(fs.readFileSync("/proc/uptime", "utf8")) * 1000;
}
