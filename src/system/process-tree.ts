import fs from "node:fs";
import path from "node:path";
import { execaSync } from "execa";
import { IS_WINDOWS } from "./platform.ts";

/** Whether a program can be started as the leader of a group, by `detached`. On Windows that would open a window. */
export const HAS_PROCESS_GROUPS = !IS_WINDOWS;

export interface Process {
  readonly pid: number;
  readonly parent: number;
  /** Tells it from a later process with the same number. */
  readonly started: string;
}

/**
 * Those of `known` that still run, and all that they or `leader` started. Killing the leader's group would miss some:
 * IPython's `!command` and bash_kernel's shell each get a session of their own.
 */
export function familyOf(leader: number | undefined, known: readonly Process[]): Process[] {
  if (IS_WINDOWS) return [];
  const all = process.platform === "linux" ? listedInProc() : listedByPs();
  const isKnown = ({ pid, started }: Process): boolean => known.some((it) => it.pid === pid && it.started === started);
  const found = new Set(all.filter((each) => each.parent === leader || isKnown(each)));
  for (const { pid } of found) for (const each of all) if (each.parent === pid) found.add(each);
  return [...found];
}

/** Kills the process group that `leader` leads, and `others`. On Windows, the tree below `leader`. */
export function killTree(leader: number, others: readonly Process[] = []): void {
  if (IS_WINDOWS) {
    // By its bare name, Windows would look for it in the current folder first.
    const taskkill = path.join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
    const done = execaSync(taskkill, ["/pid", String(leader), "/t", "/f"], { reject: false, windowsHide: true });
    if (!done.failed) return;
  }
  for (const pid of [IS_WINDOWS ? leader : -leader, ...others.map((other) => other.pid)]) {
    try {
      process.kill(pid, "SIGKILL");
    } catch {
      // It has ended by itself.
    }
  }
}

function listedInProc(): Process[] {
  return fs.readdirSync("/proc").flatMap((name) => {
    if (!/^\d+$/.test(name)) return [];
    try {
      // "pid (command) state parent ...", where the command may hold spaces and brackets.
      const stat = fs.readFileSync(`/proc/${name}/stat`, "latin1");
      const fields = stat.slice(stat.lastIndexOf(")")).split(" ");
      return { pid: Number(name), parent: Number(fields[2]), started: fields[20] ?? "" };
    } catch {
      return [];
    }
  });
}

function listedByPs(): Process[] {
  const listed = execaSync("ps", ["-A", "-o", "pid=", "-o", "ppid=", "-o", "lstart="], { reject: false });
  const rows = listed.failed ? [] : [...listed.stdout.matchAll(/^ *(\d+) +(\d+) +(.*)/gm)];
  return rows.map(([, pid, parent, started = ""]) => ({ pid: Number(pid), parent: Number(parent), started }));
}
