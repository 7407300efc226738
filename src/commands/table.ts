import type { Command } from "./command.ts";

interface Entry {
  readonly summary: string;
  readonly load: () => Promise<{ readonly command: Command }>;
}

/** A run loads only the command that it uses. */
export const COMMANDS = new Map<string, Entry>(
  Object.entries({
    hook: { summary: "Sync, format and check, then judge what is staged", load: () => import("./hook/command.ts") },
    sync: { summary: "Bring pairs in step", load: () => import("./sync/command.ts") },
    watch: { summary: "Sync on every save, until stopped", load: () => import("./watch/command.ts") },
    check: {
      summary: "Show what sync would change, and fail if there is anything",
      load: () => import("./check/command.ts"),
    },
    status: { summary: "List pairs and their state", load: () => import("./status/command.ts") },
    show: { summary: "Print a notebook with its outputs as short Markdown", load: () => import("./show/command.ts") },
    pair: { summary: "Write a pairing into a notebook's metadata", load: () => import("./pair/command.ts") },
    unpair: {
      summary: "Remove the pairing from a notebook's metadata",
      load: () => import("./pair/unpair-command.ts"),
    },
    mv: { summary: "Move or rename all files of a pair", load: () => import("./mv.ts") },
    convert: { summary: "Convert notebooks one way", load: () => import("./convert/command.ts") },
    fmt: { summary: "Format cells with the built-in Ruff and Prettier", load: () => import("./fmt.ts") },
    strip: { summary: "Remove outputs and noisy metadata", load: () => import("./strip/command.ts") },
    diff: { summary: "Show what changed in notebooks, cell by cell", load: () => import("./diff/command.ts") },
    merge: {
      summary: "Merge two versions of a notebook, as git's merge driver",
      load: () => import("./merge/command.ts"),
    },
    undo: { summary: "Restore what the last write replaced", load: () => import("./undo/command.ts") },
    run: { summary: "Execute notebooks on their kernels", load: () => import("./run/command.ts") },
    render: { summary: "Draw notebooks as HTML or LaTeX", load: () => import("./render/command.ts") },
    init: {
      summary: "Set a repository up: its hooks, git drivers or strip filter",
      load: () => import("./init/command.ts"),
    },
    jupyter: { summary: "Answer the Jupyter extension, which starts it", load: () => import("./jupyter/command.ts") },
  }),
);

/** What runs when the first argument is no command. */
export const JUPYTEXT = { help: "nbpair help jupytext", load: () => import("./jupytext/command.ts") };
