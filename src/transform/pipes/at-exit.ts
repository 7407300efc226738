import { endBy } from "../../system/processes.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
const pending = new Set<() => void>();

/** Runs `cleanUp` if the process ends, or is told to, before the returned function is called. */
export function atExit(cleanUp: () => void): () => void {
  if (pending.size === 0) listen("on");
  pending.add(cleanUp);
  return () => {
    if (pending.delete(cleanUp) && pending.size === 0) listen("off");
  };
}

function listen(state: "on" | "off"): void {
  process[state]("exit", cleanUpAll);
  for (const signal of SIGNALS) process[state](signal, interrupted);
}

function cleanUpAll(): void {
  for (const cleanUp of [...pending].reverse()) cleanUp();
  pending.clear();
  listen("off");
}

function interrupted(signal: NodeJS.Signals): void {
  cleanUpAll();
  // Listening turned the signal's own effect off.
  if (process.listenerCount(signal) === 0) endBy(signal);
}
