// What a sync has to add to the list of its writes.
import type { Decision, Remark } from "../../decide/decision.ts";
import type { Side } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import { fileWord, shellWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { RunOptions } from "../options.ts";
import { stopFindings } from "./stops.ts";

export const notPaired = (file: string): Finding => ({
  kind: "unpaired",
  severity: "warning",
  file,
  message: "is not a paired notebook",
  advice: `Pair it with \`nbpair pair --formats ${shellWord("ipynb,py:percent")}\`, or set \`formats\` in jupytext.toml.`,
});

/** `file` is the one by which the pair was found. */
export function remarksOn(decision: Decision, file: string, options: RunOptions, cwd: string): Finding[] {
  const [lead] = decision.sides;
  return decision.remarks.flatMap((remark) =>
    remark.kind === "passed-over" ? passedOver(remark, options, cwd) : worded(remark, lead, file, cwd),
  );
}

type PassedOver = Extract<Remark, { kind: "passed-over" }>;

function passedOver({ stop, sides }: PassedOver, options: RunOptions, cwd: string): Finding[] {
  return stopFindings(stop, sides, options, cwd).map((finding) => ({ ...finding, severity: "warning" }));
}

function worded(remark: Exclude<Remark, PassedOver>, lead: Side | undefined, found: string, cwd: string): Finding {
  const word = (file: string): string => fileWord(shownPath(file, cwd));
  const warning = (file: string, message: string, advice: string, kind: string = remark.kind): Finding => ({
    kind,
    severity: "warning",
    file,
    message,
    advice,
  });
  const syncNow = `The next save syncs the pair. To do it now: nbpair sync ${word(found)}`;
  switch (remark.kind) {
    case "newest-taken":
      return warning(
        remark.side.path,
        "was taken because it is the newer file: no state is known in which the pair agreed",
        `If that is wrong, \`nbpair undo ${word(remark.side.path)}\` takes it back.`,
      );
    case "pairing-restored":
      return warning(
        remark.side.path,
        "was saved without the pairing that its twin names, and has it again",
        `To end the pairing: nbpair unpair ${word(remark.side.path)}`,
      );
    case "left-over":
      return warning(
        lead?.path ?? found,
        `is left over: its twin ${shownPath(remark.file.path, cwd)} was removed, renamed or left on another branch`,
        `To write that twin anew: nbpair sync --prefer ${lead?.text ? "text" : "ipynb"} ${word(lead?.path ?? found)}`,
      );
    case "vanished":
      return warning(
        found,
        `has lost its twin ${shownPath(remark.file.path, cwd)}, which a save does not make again`,
        `Move that file into place, or write it anew: nbpair sync ${word(found)}`,
        "left-over",
      );
    case "committed-apart":
      return warning(remark.file.path, "is out of step in the commit that is checked out, and was left so", syncNow);
    case "undone":
      return warning(found, "is out of step with its twin since an undo, and was left so", syncNow);
  }
}
