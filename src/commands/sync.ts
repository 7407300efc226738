import { sync } from "../operations/sync.ts";
import type { Command } from "./command.ts";
import { METADATA_OPTIONS, SYNC_OPTIONS, syncOptionsFrom } from "./sync-options.ts";
import { TRANSFORM_OPTIONS } from "./transform-options.ts";

export const command: Command = {
  usage: "sync [PATH...]",
  description:
    "Bring pairs in step, merging the edits of all their files. A path is a file, a folder or a glob; without one, every\npair below the current folder is synced.",
  options: { ...SYNC_OPTIONS, ...TRANSFORM_OPTIONS, ...METADATA_OPTIONS },
  run: async (call) => sync(call.operands, await syncOptionsFrom(call), call.context),
};
