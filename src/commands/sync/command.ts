import { syncAfterGit } from "./after-git.ts";
import { syncSince } from "./since.ts";
import { sync } from "./sync.ts";
import { type Command, flag, one, stringIn, wrongUsage } from "../command.ts";
import { METADATA_OPTIONS, SYNC_OPTIONS, syncOptionsFrom } from "../sync-options.ts";
import { TRANSFORM_OPTIONS } from "../transform-options.ts";

export const command: Command = {
  usage: "sync [PATH...]",
  description:
    "Bring pairs in step, merging the edits of all their files. A path is a file, a folder or a glob; without one, every\npair below the current folder is synced.",
  examples: [
    ["sync", "Every pair below this folder"],
    ["sync nb.py", "One pair"],
    ["sync --prefer text nb.py", "Settle a conflict with the text's version"],
  ],
  options: {
    ...SYNC_OPTIONS,
    ...TRANSFORM_OPTIONS,
    ...METADATA_OPTIONS,
    since: one("REV", "Only pairs with a git-ignored twin, and a file that git changed since REV"),
    "after-git": flag("As git's post-checkout, post-merge or post-rewrite hook, with that hook's arguments"),
  },
  async run(call) {
    const [since, options] = [stringIn(call.values, "since"), syncOptionsFrom(call)];
    // Git's command is done, and a hook that fails would only make it seem otherwise.
    if (call.values["after-git"]) return { ...(await syncAfterGit(call.operands, options, call.context)), status: 0 };
    if (since === undefined) return sync(call.operands, options, call.context);
    if (call.operands.length > 0) throw wrongUsage("--since takes no paths", command);
    return syncSince(since, options, call.context);
  },
};
