import type { Command } from "./command.ts";

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: Command }>;
}

/** A run loads only the command that it uses. */
export const COMMANDS: Readonly<Record<string, Entry>> = {
  // hook
  // sync
  // check
  // status
  // pair
  // unpair
  // convert

  // fmt
  strip: { summary: "Remove outputs and noisy metadata", load: () => import("./strip.ts") },

  diff: { summary: "Show what changed in notebooks, cell by cell", load: () => import("./diff.ts") },
  merge: { summary: "Merge two versions of a notebook, as git's merge driver", load: () => import("./merge.ts") },

  // undo

  // run

  // render

  init: { summary: "Set a repository up: its hooks, git drivers or strip filter", load: () => import("./init.ts") },
};
