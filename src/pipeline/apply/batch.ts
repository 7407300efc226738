// A write waits until its undo copy is on disk. A flush is slow, so the run goes on meanwhile, and the writes that
// gather during one flush share the next.
import { flushFile } from "../../system/atomic.ts";

/** A loop that keeps the process busy stops for a flush after this many writes. */
const GROUP = 4;
/** The work that waits holds its files in memory, and their locks. */
const MOST = { writes: 128, bytes: 16 * 2 ** 20 } as const;

interface Waiting {
  readonly files: readonly string[];
  readonly bytes: number;
  readonly resolve: (flushed: Promise<unknown>) => void;
}

const nextTurn = (): Promise<void> => new Promise((resolve) => setImmediate(resolve));

export class Batch {
  /** For the next flush. */
  #queued: Waiting[] = [];
  /** For the flush that is under way. */
  #served: Waiting[] = [];
  #isFlushing = false;
  /** For each loop that is paused in `makeRoom`, what lets it go on. */
  readonly #paused = new Set<() => void>();

  /** Resolves when the files are on disk. `bytes` is what the caller holds in memory until then. */
  onDisk(files: readonly string[], bytes: number): Promise<unknown> {
    return new Promise((resolve) => {
      this.#queued.push({ files, bytes, resolve });
      if (!this.#isFlushing) void this.#flushAll();
      for (const resume of this.#paused) resume();
    });
  }

  /**
   * Resolves when fewer than `limit` of the `running` jobs are at work, not counting those that wait for the disk. A job
   * removes itself from the set when it ends. A loop that starts jobs calls this after each.
   */
  async makeRoom(running: ReadonlySet<Promise<unknown>>, limit: number): Promise<void> {
    while (running.size - this.#queued.length - this.#served.length >= limit || this.#isFull()) {
      let resume = (): void => {};
      const joined = new Promise<void>((resolve) => this.#paused.add((resume = resolve)));
      await Promise.race([joined, ...running]);
      this.#paused.delete(resume);
    }
    // A flush starts and ends only in a turn of the event loop, and a job may need none.
    if (this.#queued.length >= GROUP) await nextTurn();
  }

  /**
   * Does the jobs in turn, and starts the next as soon as one waits for the disk. Jobs with one key may use the same
   * files, and do not overlap. No job may reject.
   */
  async map<Item, Result>(
    items: readonly Item[],
    keyOf: (item: Item) => string,
    job: (item: Item, at: number) => Promise<Result>,
  ): Promise<Result[]> {
    const running = new Set<Promise<Result>>();
    const results: Promise<Result>[] = [];
    const latest = new Map<string, Promise<Result>>();
    for (const [at, item] of items.entries()) {
      await latest.get(keyOf(item));
      const result: Promise<Result> = job(item, at).finally(() => running.delete(result));
      results.push(result);
      latest.set(keyOf(item), result);
      await this.makeRoom(running.add(result), 1);
    }
    return Promise.all(results);
  }

  #isFull(): boolean {
    const waiting = this.#served.concat(this.#queued);
    return waiting.length >= MOST.writes || waiting.reduce((sum, { bytes }) => sum + bytes, 0) >= MOST.bytes;
  }

  async #flushAll(): Promise<void> {
    this.#isFlushing = true;
    while (this.#queued.length > 0) {
      if (this.#paused.size > 0) await nextTurn();
      this.#served = this.#queued.splice(0);
      const flushes = new Map<string, Promise<void>>();
      const flushOf = (file: string): Promise<void> => {
        const flush = flushes.get(file) ?? flushFile(file);
        flushes.set(file, flush);
        return flush;
      };
      await Promise.allSettled(this.#served.flatMap(({ files }) => files.map(flushOf)));
      for (const { files, resolve } of this.#served.splice(0)) resolve(Promise.all(files.map(flushOf)));
      for (const resume of this.#paused) resume();
    }
    this.#isFlushing = false;
  }
}
