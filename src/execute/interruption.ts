import { endBy } from "../system/processes.ts";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
// npm passes on the Ctrl-C that the terminal has already sent us.
const REPEAT_MILLISECONDS = 1000;

const running = new Set<AbortController>();
let received: NodeJS.Signals | undefined;
let receivedAt = 0;

function onSignal(signal: NodeJS.Signals): void {
  // A second Ctrl-C does not wait for a server. Kernels on this machine are killed on exit.
  if (received === "SIGINT" && signal === "SIGINT" && Date.now() - receivedAt > REPEAT_MILLISECONDS) process.exit(130);
  if (!received) receivedAt = Date.now();
  received ??= signal;
  for (const controller of running) controller.abort();
}

/**
 * Holds off Ctrl-C and its kin until `work`, which is told through its signal, has stopped its kernel. The signal then
 * takes its course, unless the program listens for it itself.
 */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  if (running.size === 0) for (const signal of SIGNALS) process.on(signal, onSignal);
  running.add(controller);
  if (received) controller.abort();
  try {
    return await work(controller.signal);
  } finally {
    running.delete(controller);
    if (running.size === 0) {
      for (const signal of SIGNALS) process.off(signal, onSignal);
      const signal = received;
      received = undefined;
      if (signal && process.listenerCount(signal) === 0) endBy(signal);
    }
  }
}
