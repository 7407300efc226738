import { cloneOf } from "../init/clone.ts";
import { whatCloneLacks } from "../init/lacks.ts";
import { status } from "./status.ts";
import { statusTable } from "./table.ts";
import { shownPath } from "../../system/shown-path.ts";
import { type Command, TRUST } from "../command.ts";
import { PAIRING_OPTIONS, syncOptionsFrom } from "../sync-options.ts";

export const command: Command = {
  usage: "status [PATH...]",
  description:
    "List pairs: in step, which file is ahead, in conflict, stale outputs, and which twins are missing, untracked or ignored.\nAlso say what this clone has not set up.",
  examples: [["status", "Every pair below this folder"]],
  options: { ...PAIRING_OPTIONS, trust: TRUST },
  asksForTrust: true,
  async run(call) {
    const { cwd } = call.context;
    const { pairs, findings } = await status(call.operands, syncOptionsFrom(call), call.context);
    const shown = pairs.map((pair) => ({
      ...pair,
      files: pair.files.map((each) => ({ ...each, file: shownPath(each.file, cwd) })),
    }));
    const repository = await call.context.repository();
    const hasIgnoredTwins = pairs.some(({ files }) => files.some(({ git }) => git === "ignored"));
    const lacks =
      repository && whatCloneLacks(await cloneOf(repository), { hasPairs: pairs.length > 0, hasIgnoredTwins });
    return {
      findings: [...findings, ...(lacks ?? [])],
      text: pairs.length > 0 || findings.length === 0 ? statusTable(pairs, cwd) : undefined,
      data: { pairs: shown },
    };
  },
};
