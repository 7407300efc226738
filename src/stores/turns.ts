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

const PAUSE_MS = 5;
const REMOVAL_MS = 100;
const LONGEST_WAIT_MS = 60_000;
/** Nobody can tell whether a run on another machine, or one that has not written its name yet, is alive. */
const UNKNOWN_OWNER_MS = 30_000;
/** Making a file takes several times as long as linking one, so a run's later locks are links to an earlier one. */
const PATTERN = "pattern.lock";
/** A link has its file's age, by which other machines judge it. */
const PATTERN_LASTS_MS = 2000;

const heldHere = new Set<string>();

type Attempt = "made" | "taken" | "impossible";

/** The turns of one run. */
export class Turns {
  #pattern: { readonly file: string; readonly made: number } | undefined;

  /** Waits for the turn, and returns what ends it. Where no lock can be made, the run goes on without one. */
  async take(lock: string, file: string): Promise<() => void> {
    for (let waited = 0; ; waited += PAUSE_MS) {
      const attempt = this.#tryToMake(lock);
      if (attempt === "impossible") return () => {};
      if (attempt === "made") break;
      if (isAbandoned(lock)) discard(lock);
      await pause(lock, file, waited);
    }
    heldHere.add(lock);
    return () => release(lock);
  }

  close(): void {
    if (this.#pattern) release(this.#pattern.file);
    this.#pattern = undefined;
  }

  #tryToMake(lock: string): Attempt {
    const file = path.dirname(lock) + path.sep + PATTERN;
    const isUsable = this.#pattern?.file === file && Date.now() - this.#pattern.made < PATTERN_LASTS_MS;
    if (isUsable && tryToLink(file, lock)) return "made";
    const attempt = tryToCreate(lock);
    if (attempt === "made") this.#keepAsPattern(lock, file);
    return attempt;
  }

  /** The pattern is a lock itself: one run has it at a time, and that of a killed run is removed. */
  #keepAsPattern(lock: string, file: string): void {
    this.close();
    if (fs.existsSync(file) && isAbandoned(file)) discard(file);
    if (!tryToLink(lock, file)) return;
    heldHere.add(file);
    this.#pattern = { file, made: Date.now() };
  }
}

/** For a run that writes nothing. */
export async function awaitTurn(lock: string, file: string): Promise<void> {
  for (let waited = 0; fs.existsSync(lock) && !isAbandoned(lock); waited += PAUSE_MS) await pause(lock, file, waited);
}

function release(lock: string): void {
  heldHere.delete(lock);
  discard(lock);
}

function tryToLink(from: string, to: string): boolean {
  try {
    fs.linkSync(from, to);
    return true;
  } catch {
    return false;
  }
}

function tryToCreate(lock: string): Attempt {
  try {
    if (!fs.existsSync(path.dirname(lock))) fs.mkdirSync(path.dirname(lock), { recursive: true });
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
