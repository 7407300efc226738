import type { Policy } from "../decide/facts.ts";
import type { Lookup } from "./pair/lookup.ts";
import type { Edits } from "./transform/edits.ts";

/** What a command asks of the steps of a run. */
export interface RunOptions extends Lookup, Edits, Pick<Policy, "prefer" | "meant"> {
  /** By default `ask`, since a checkout's timestamps mean nothing. */
  readonly withoutBase?: Policy["withoutBase"] | undefined;
  /** By path, the version that an editor loaded before it saved the file. */
  readonly loaded?: ReadonlyMap<string, Uint8Array> | undefined;
  /** The command that takes the answer to a question. By default `sync`. */
  readonly answeredBy?: "sync" | "pair" | undefined;
  readonly showsChanges?: boolean | undefined;
  /** Refuse a named file that is older than one of its twins. */
  readonly requiresNewest?: boolean | undefined;
}
