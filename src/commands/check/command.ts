import { check } from "./check.ts";
import { type Command, flag } from "../command.ts";
import { SYNC_OPTIONS, syncOptionsFrom } from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

export const command: Command = {
  usage: "check [PATH...]",
  description: "Show as a diff what `nbpair sync` would change, and fail if there is anything. It writes nothing.",
  examples: [
    ["check", "In CI: fail if any pair is out of step"],
    ["check --fmt", "Fail too if a cell is not formatted"],
  ],
  options: {
    ...SYNC_OPTIONS,
    stale: flag("Also fail on cells whose outputs are from an earlier version of their code"),
    ...TRANSFORM_OPTIONS,
  },
  run: async (call) => check(call.operands, { ...syncOptionsFrom(call), stale: !!call.values.stale }, call.context),
};
