import type { Progress } from "../../pipeline/context.ts";

const TICK_MILLISECONDS = 200;

/** One line for all the notebooks that are running, kept alive through a long cell. */
export class RunProgress {
  readonly #progress: Progress;
  readonly #states = new Map<string, () => string>();

  constructor(progress: Progress) {
    this.#progress = progress;
  }

  async during<T>(name: string, work: (onCell: (done: number, total: number) => void) => Promise<T>): Promise<T> {
    const show = (): void => this.#progress.show([...this.#states.values()].map((state) => state()).join("  |  "));
    const enter = (step: string): void => {
      const start = Date.now();
      this.#states.set(name, () => `${name}  ${step}  ${duration((Date.now() - start) / 1000)}`);
      show();
    };
    const ticks = setInterval(show, TICK_MILLISECONDS);
    try {
      enter("starting");
      return await work((done, total) => enter(`cell ${done + 1}/${total}`));
    } finally {
      clearInterval(ticks);
      this.#states.delete(name);
    }
  }
}

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(1)} s`;
  return `${Math.floor(seconds / 60)} min ${Math.floor(seconds % 60)} s`;
}
