import type { RunOptions } from "../../pipeline/options.ts";

export interface HookOptions extends RunOptions {
  /** Judge every pair of the repository, and not only those with staged changes. */
  readonly all?: boolean | undefined;
  /** The command that mends a pair by hand as this hook would. By default `nbpair sync`. */
  readonly byHand?: string | undefined;
}
