// A write waits until its undo copy is on disk. A flush is slow, so the run goes on meanwhile, and one serves many writes.
import type { UndoStore } from "../../stores/undo-store.ts";

/** The work that waits holds its files in memory, and their locks. */
const MOST = { writes: 128, bytes: 16 * 2 ** 20, milliseconds: 250 } as const;

interface Waiting {
  readonly stores: readonly UndoStore[];
  readonly bytes: number;
  readonly resolve: () => void;
  readonly reject: (error: unknown) => void;
}

export class Batch {
  #waiting: Waiting[] = [];
  #timer: NodeJS.Timeout | undefined;
  /** For each loop that is paused in `makeRoom`, what lets it go on. */
  readonly #paused = new Set<() => void>();

  /** Resolves when the stores' copies are on disk. `bytes` is the size of the files that wait for that. */
  onDisk(stores: readonly UndoStore[], bytes: number): Promise<void> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ stores, bytes, resolve, reject });
      const held = this.#waiting.reduce((sum, each) => sum + each.bytes, 0);
      const isFull = this.#waiting.length >= MOST.writes || held >= MOST.bytes;
      if (isFull || this.#paused.size === 0) return this.flush();
      this.#timer ??= setTimeout(() => this.flush(), MOST.milliseconds);
      for (const resume of this.#paused) resume();
    });
  }

  /**
   * Resolves when fewer than `limit` of the `running` jobs are at work, not counting those that wait for the disk. A job
   * removes itself from the set when it ends. A loop that starts jobs calls this after each, and `flush` after the last.
   */
  async makeRoom(running: ReadonlySet<Promise<unknown>>, limit: number): Promise<void> {
    while (running.size - this.#waiting.length >= limit) {
      let resume = (): void => {};
      const joined = new Promise<void>((resolve) => this.#paused.add((resume = resolve)));
      await Promise.race([joined, ...running]).finally(() => this.#paused.delete(resume));
    }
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
      const earlier = latest.get(keyOf(item));
      if (earlier && running.has(earlier)) this.flush();
      await earlier;
      const result: Promise<Result> = job(item, at).finally(() => running.delete(result));
      results.push(result);
      latest.set(keyOf(item), result);
      await this.makeRoom(running.add(result), 1);
    }
    this.flush();
    return Promise.all(results);
  }

  flush(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
    const failures = new Map<UndoStore, unknown>();
    for (const store of new Set(this.#waiting.flatMap(({ stores }) => stores))) {
      try {
        store.flush();
      } catch (error) {
        failures.set(store, error);
      }
    }
    for (const { stores, resolve, reject } of this.#waiting.splice(0)) {
      const failed = stores.find((store) => failures.has(store));
      if (failed) reject(failures.get(failed));
      else resolve();
    }
  }
}
