import { shellWord } from "../../system/shell.ts";
import { hook } from "./hook.ts";
import { type Call, type Command, flag } from "../command.ts";
import {
  CONVERT_OPTIONS,
  convertOptionsFrom,
  JUPYTEXT_OPTIONS,
  METADATA_OPTIONS,
  pipingPairsOnly,
  SYNC_OPTIONS,
} from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

const WITHOUT_EFFECT_ON_A_PAIR = ["all", "sync", "pre-commit-mode", "json", "quiet", "warn-only"];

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
      byHand: byHand(call),
      execute: given.execute && { ...given.execute, when: "outdated" as const },
    };
    const isOneWay = options.to !== undefined || options.output !== undefined;
    if (isOneWay) {
      const { convertHook } = await import("./one-way.ts");
      return convertHook(operands, options, context);
    }
    if (values.sync) return hook(operands, pipingPairsOnly(options), context);
    const { kernel, metadata, execute } = options;
    // Metadata and kernels are set in any notebook; --set-formats is only for the files that fit it.
    const isForAll = (kernel ?? metadata ?? execute) !== undefined && !options.formats;
    return hook(operands, isForAll ? { ...options, unpaired: "always" } : options, context);
  },
};

/** A plain sync does what the hook does, unless flags ask for more. */
function byHand({ values }: Call): string {
  const given = Object.entries(values).filter(([name]) => !WITHOUT_EFFECT_ON_A_PAIR.includes(name));
  const words = given.flatMap(([name, value]) =>
    [value].flat().map((each) => (each === true ? `--${name}` : `--${name} ${shellWord(String(each))}`)),
  );
  return words.length > 0 ? `nbpair hook ${words.join(" ")}` : "nbpair sync";
}
