import os from "node:os";

let free = os.availableParallelism();
const waiting: (() => void)[] = [];

/** Runs as many jobs at once as there are processors, and the others in the order of their coming. */
export async function inTurn<T>(job: () => Promise<T>): Promise<T> {
  if (free > 0) free--;
  else await new Promise<void>((resolve) => waiting.push(resolve));
  try {
    return await job();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else free++;
  }
}
