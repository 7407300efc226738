import type { Wait } from "../../decide/facts.ts";
import type { Postponed } from "../../pipeline/save/on-save.ts";

const POLL_MS = { first: 20, slowest: 1000 } as const;
/** A wait that lasts this long is mentioned, since the user may be wondering by then. */
const LONG_MS = 5000;

interface Group {
  readonly wait: Wait;
  readonly files: Set<string>;
  readonly since: number;
  isMentioned: boolean;
}

export interface WaitListener {
  onOver(files: Iterable<string>): void;
  onLong(wait: Wait): void;
}

/** Holds files until what they wait for is over. With no file, no timer runs. */
export class Waiting {
  readonly #listener: WaitListener;
  readonly #groups = new Map<string, Group>();
  #timer: NodeJS.Timeout | undefined;

  constructor(listener: WaitListener) {
    this.#listener = listener;
  }

  add(postponed: readonly Postponed[]): void {
    for (const { file, wait } of postponed) {
      const fresh: Group = { wait, files: new Set(), since: performance.now(), isMentioned: false };
      const group = { ...(this.#groups.get(wait.what) ?? fresh), wait };
      group.files.add(file);
      this.#groups.set(wait.what, group);
    }
    this.#schedule();
  }

  close(): void {
    this.#groups.clear();
    this.#schedule();
  }

  #look(): void {
    for (const [what, group] of this.#groups) {
      if (isOver(group.wait)) {
        this.#groups.delete(what);
        this.#listener.onOver(group.files);
      } else if (!group.isMentioned && performance.now() - group.since > LONG_MS) {
        group.isMentioned = true;
        this.#listener.onLong(group.wait);
      }
    }
    this.#schedule();
  }

  #schedule(): void {
    clearTimeout(this.#timer);
    const latest = [...this.#groups.values()].at(-1);
    if (!latest) return;
    const delay = POLL_MS.first + (performance.now() - latest.since) / 10;
    this.#timer = setTimeout(() => this.#look(), Math.min(delay, POLL_MS.slowest));
  }
}

/** A file that goes just as it is read means that something has changed, and the sync will see what. */
function isOver(wait: Wait): boolean {
  try {
    return wait.isOver();
  } catch {
    return true;
  }
}
