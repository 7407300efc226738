import { hook } from "./hook.ts";
import { type Command, flag } from "../command.ts";
import {
  CONVERT_OPTIONS,
  convertOptionsFrom,
  JUPYTEXT_OPTIONS,
  METADATA_OPTIONS,
  SYNC_OPTIONS,
} from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

export const command: Command = {
  usage: "hook [FILE...] [--all]",
  description:
    "What a git hook runs: sync, transform and check, then judge what is staged. It fails if it changed a file or a\ntwin is not staged, and says what to add. It never stages. Without files it takes the staged ones.",
  examples: [
    ["hook", "Judge the staged pairs"],
    ["hook --fmt --strip", "Format and strip them too"],
    ["hook --all", "Judge every pair, for notebooks that git ignores"],
  ],
  options: {
    all: flag("Judge every pair of the repository"),
    ...SYNC_OPTIONS,
    ...TRANSFORM_OPTIONS,
    ...METADATA_OPTIONS,
    ...JUPYTEXT_OPTIONS,
    ...CONVERT_OPTIONS,
  },
  async run(call) {
    const { values, operands, context } = call;
    const given = convertOptionsFrom(call);
    const options = {
      ...given,
      all: !!values.all,
      execute: given.execute && { ...given.execute, when: "outdated" as const },
    };
    const isOneWay = options.to !== undefined || options.output !== undefined;
    if (isOneWay) return (await import("./one-way.ts")).convertHook(operands, options, context);
    const { kernel, metadata, execute } = options;
    // Metadata and kernels are set in any notebook; --set-formats is only for the files that fit it.
    const isForAll = (kernel ?? metadata ?? execute) !== undefined && !options.formats;
    return hook(operands, isForAll ? { ...options, unpaired: "always" } : options, context);
  },
};
