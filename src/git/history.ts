import { type Change, changeOf, formerPaths, pathsAfter } from "./changes.ts";
import { Conversation, type Launch } from "./conversation.ts";

/** A search for the last agreed state gives up here, so that the longest history costs seconds and not minutes. */
const MOST_COMMITS = 200_000;
const LOG = ["log", "--raw", "-z", "-M", "--root", "--no-abbrev", "--no-color", "--no-show-signature", "--format=%H"];

interface Commit {
  readonly id: string;
  readonly changes: Change[];
}

/** Some files, under the names that they had in a revision. */
export interface Earlier {
  readonly revision: string;
  readonly paths: readonly string[];
}

/** The commits behind HEAD. One git process serves every pair, and is read only as far as one of them asks. */
export class History {
  readonly #log: Promise<Conversation>;
  readonly #commits: Commit[] = [];
  #isRead = false;

  constructor(launch: Launch) {
    this.#log = Conversation.start([...LOG, `--max-count=${MOST_COMMITS}`, "HEAD", "--"], launch);
  }

  /** The states just after and just before each commit that changed one of the files, newest first. */
  async *statesOf(current: readonly string[]): AsyncGenerator<Earlier> {
    let paths = current;
    for (let at = 0; ; at++) {
      // The last commit in the list may still gain changes.
      while (at + 1 >= this.#commits.length && !this.#isRead) await this.#readOn();
      const commit = this.#commits[at];
      if (!commit) return;
      const own = commit.changes.filter(({ path }) => paths.includes(path));
      if (own.length === 0) continue;
      yield { revision: commit.id, paths };
      const former = formerPaths(paths, commit.changes);
      if (own.some(({ status, path }) => status === "A" && former.includes(path))) return;
      paths = former;
      yield { revision: `${commit.id}^`, paths };
    }
  }

  async close(): Promise<void> {
    (await this.#log).close();
  }

  async #readOn(): Promise<void> {
    const log = await this.#log;
    await log.ask("", async () => {
      for (const enough = this.#commits.length + 16; this.#commits.length < enough && !this.#isRead;) {
        const head = (await log.field(0))?.trim();
        if (head === undefined) this.#isRead = true;
        else if (!head.startsWith(":")) this.#commits.push({ id: head, changes: [] });
        else {
          const paths: string[] = [];
          while (paths.length < pathsAfter(head)) paths.push((await log.field(0)) ?? "");
          this.#commits.at(-1)?.changes.push(changeOf(head, paths));
        }
      }
    });
  }
}
