import type { Occasion } from "../decide/decide.ts";
import type { Policy } from "../decide/facts.ts";
import type { Lookup } from "./pair/lookup.ts";
import type { Pair } from "./pair/pair.ts";
import type { Edits } from "./transform/edits.ts";

/** What a command asks of the steps of a run. */
export interface RunOptions extends Lookup, Edits, Pick<Policy, "prefer"> {
  /** By default a plain sync. */
  readonly occasion?: ((pair: Pair) => Occasion | Promise<Occasion>) | undefined;
  /** A commit needs git's word also on a notebook that has no twin. */
  readonly isInCommit?: boolean | undefined;
  /** By default `ask`. Only Jupytext's `--sync` promises to take the newest file. */
  readonly withoutBase?: Policy["withoutBase"] | undefined;
  /** By default `create`. */
  readonly missingTwins?: Policy["missingTwins"] | undefined;
  /** The command that takes the answer to a question. By default `sync`. */
  readonly answeredBy?: "sync" | "pair" | undefined;
  readonly showsChanges?: boolean | undefined;
  /** Refuse a named file that is older than one of its twins. */
  readonly requiresNewest?: boolean | undefined;
}
