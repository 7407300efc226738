// What a sync has to add to the list of its writes.
import path from "node:path";
import type { Agreed, Remark } from "../../decide/decide.ts";
import type { Side, Sides } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { fileWord, shellWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import { changesIn } from "./writes.ts";

export const notPaired = (file: string): Finding => ({
  kind: "unpaired",
  severity: "warning",
  file,
  message: "is not a paired notebook",
  advice: `Pair it with \`nbpair pair --formats ${shellWord("ipynb,py:percent")}\`, or set \`formats\` in jupytext.toml.`,
});

export function leftOver({ path: file, text }: Side, removed: string, cwd: string): Finding {
  const command = `nbpair sync --prefer ${text ? "text" : "ipynb"} ${fileWord(shownPath(file, cwd))}`;
  return {
    kind: "left-over",
    severity: "warning",
    file,
    message: `is left over: its twin ${shownPath(removed, cwd)} was removed, renamed or left on another branch`,
    advice: `To write that twin anew: ${command}`,
  };
}

export const outsideCheckout = (file: string, cwd: string): Finding => ({
  kind: "not-checked-out",
  severity: "attention",
  file,
  message: "is out of step with its twin, and lies outside the sparse checkout",
  advice: `Nothing was written. Check it out, then try again: git sparse-checkout add ${fileWord(shownPath(path.dirname(file), cwd))}`,
});

export function remarksOn({ remarks, notebook }: Agreed, sides: Sides, cwd: string): Finding[] {
  return [
    ...remarks.map((remark) => worded(remark, notebook, cwd)),
    ...sides.flatMap((side) => newWarnings(side, sides[0])),
  ];
}

function worded(remark: Remark, synced: Notebook, cwd: string): Finding {
  const word = fileWord(shownPath(remark.side.path, cwd));
  const warning = { kind: remark.kind, severity: "warning", file: remark.side.path } as const;
  const undo = `If that is wrong, \`nbpair undo ${word}\` takes it back.`;
  switch (remark.kind) {
    case "newest-taken":
      return {
        ...warning,
        message: "was taken because it is the newer file: no state is known in which the pair agreed",
        advice: undo,
      };
    case "taken-back":
      return {
        ...warning,
        message: `takes back a committed edit (${changesIn(remark.kept, synced)}), and its twin follows`,
        advice: undo,
      };
    case "pairing-restored":
      return {
        ...warning,
        message: "was saved without the pairing that its twin names, and has it again",
        advice: `To end the pairing: nbpair unpair ${word}`,
      };
  }
}

/** A format's warnings, for the cells that are new to the notebook. */
function newWarnings(side: Side, lead: Side): Finding[] {
  const { text } = side;
  if (!text?.warnings.length || (side !== lead && side.notebook === lead.notebook)) return [];
  const known = new Set(side === lead ? [] : lead.notebook.cells.map(({ source }) => source));
  const isNew = (line: number): boolean => {
    const cell = text.notebook.cells[text.spans?.findIndex(({ end }) => line <= end) ?? -1];
    return !cell || !known.has(cell.source);
  };
  return text.warnings
    .filter(({ line }) => isNew(line))
    .map((each) => ({ ...each, kind: "ambiguous", severity: "warning", file: side.path }));
}
