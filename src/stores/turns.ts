// Two runs take turns on a pair. The one whose turn it is has made the pair's lock file, which names it.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { Problem } from "../notebook/problem.ts";
import { discard } from "../system/atomic.ts";
import { codeOf } from "../system/failure.ts";
import { statsOf } from "../system/files.ts";
import { patientlyOnWindows } from "../system/patience.ts";
import { isRunning } from "../system/processes.ts";
import { makePrivateFolder } from "./folder.ts";

const PAUSE_MS = 5;
const REMOVAL_MS = 100;
const LONGEST_WAIT_MS = 60_000;
/** Nobody can tell whether a run on another machine, or one that has not written its name yet, is alive. */
const UNKNOWN_OWNER_MS = 30_000;

const heldHere = new Set<string>();

type Attempt = "made" | "taken" | "impossible";

/** Waits for the turn, and returns what ends it. Where no lock can be made, the run goes on without one. */
export async function takeTurn(lock: string, file: string): Promise<() => void> {
  for (let waited = 0; ; waited += PAUSE_MS) {
    const attempt = tryToCreate(lock);
    if (attempt === "impossible") return () => {};
    if (attempt === "made") break;
    if (isAbandoned(lock)) discard(lock);
    await pause(lock, file, waited);
  }
  heldHere.add(lock);
  return () => {
    heldHere.delete(lock);
    discard(lock);
  };
}

/** For a run that writes nothing. */
export async function awaitTurn(lock: string, file: string): Promise<void> {
  for (let waited = 0; fs.existsSync(lock) && !isAbandoned(lock); waited += PAUSE_MS) await pause(lock, file, waited);
}

function tryToCreate(lock: string): Attempt {
  try {
    makePrivateFolder(path.dirname(lock));
    // Windows refuses the name of a lock that is just being removed.
    patientlyOnWindows(() => fs.writeFileSync(lock, `${process.pid} ${os.hostname()}`, { flag: "wx" }), REMOVAL_MS);
    return "made";
  } catch (error) {
    if (codeOf(error) === "EEXIST" && statsOf(path.dirname(lock))?.isDirectory()) return "taken";
    if (statsOf(lock)?.size === 0) discard(lock);
    return "impossible";
  }
}

function pause(lock: string, file: string, waited: number): Promise<void> {
  if (waited < LONGEST_WAIT_MS) return new Promise((resume) => setTimeout(resume, PAUSE_MS));
  throw new Problem("is being worked on by another run of nbpair", {
    file,
    advice: `Try again when that has ended. If there is none, delete ${lock}.`,
  });
}

function isAbandoned(lock: string): boolean {
  if (heldHere.has(lock)) return false;
  try {
    const [pid, host] = fs.readFileSync(lock, "utf8").split(" ");
    const isGone = Number(pid) === process.pid || !isRunning(Number(pid));
    if (host === os.hostname()) return isGone;
    return Math.abs(Date.now() - fs.statSync(lock).mtimeMs) > UNKNOWN_OWNER_MS;
  } catch {
    return false;
  }
}
