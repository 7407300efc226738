import { check } from "./check.ts";
import type { Command } from "../command.ts";
import { SYNC_OPTIONS, syncOptionsFrom } from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

export const command: Command = {
  usage: "check [PATH...]",
  description: "Show as a diff what `nbpair sync` would change, and fail if there is anything. It writes nothing.",
  examples: [
    ["check", "In CI: fail if any pair is out of step"],
    ["check --fmt", "Fail too if a cell is not formatted"],
    ["check --stale", "Fail too if an output is from an earlier version of its code"],
  ],
  options: { ...SYNC_OPTIONS, ...TRANSFORM_OPTIONS },
  run: async (call) => check(call.operands, syncOptionsFrom(call), call.context),
};
