import path from "node:path";
import { type FormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import { equalEnds } from "../../notebook/equal-ends.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { cellChanges, sameInputs } from "../../merge/changes.ts";
import type { Merged } from "../../decide/reconcile.ts";
import type { Side, Sides } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import { fileWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";

export const notPaired = (file: string): Finding => ({
  kind: "unpaired",
  severity: "warning",
  file,
  message: "is not a paired notebook",
  advice: "Pair it with `nbpair pair --formats ipynb,py:percent`, or set `formats` in jupytext.toml.",
});

export const fitsNoFormat = (file: string, formats: readonly FormatSpec[]): Problem =>
  new Problem(`has a path that fits none of the formats "${printFormatSpecs(formats)}"`, {
    file,
    advice: "Add its own format to them, or name a file that has one of them.",
  });

export const plainFileInPlace = (file: string, notebook: string, format: string): Problem =>
  new Problem(
    `stands where the twin of ${path.basename(notebook)} belongs, but shows no sign of the ${format} format`,
    {
      file,
      advice:
        "Rename one of the two, exclude the notebook in nbpair.toml, or restore the file's header or cell markers.",
    },
  );

interface Write {
  readonly file: string;
  readonly exists: boolean;
  readonly side: Side | undefined;
  readonly sides: Sides;
  /** As reconciled, before what `did` names. */
  readonly notebook: Notebook;
  readonly did: readonly string[];
}

export function whatWasWritten({ file, exists, side, sides, notebook, did }: Write, cwd: string): Finding {
  const say = (kind: string, ...parts: readonly string[]): Finding => ({
    kind,
    severity: "info",
    file,
    message: parts.join(", "),
  });
  const names = (list: readonly Side[]): string => list.map((each) => shownPath(each.path, cwd)).join(" and ");
  const whole = sides.find((other) => other.notebook === notebook);
  const sources = names(whole ? [whole] : sides.filter((other) => other.notebook !== side?.notebook));
  if (!side)
    return exists
      ? say("updated", `rebuilt from ${sources}`, ...did)
      : say("created", `created from ${sources}`, ...did);
  const lacksOutputs = side.text && !side.text.dialect.format.keepsOutputs;
  if (sameInputs(side.notebook, notebook) && (did.length > 0 || sources === "" || whole === side || lacksOutputs)) {
    return say("updated", ...(did.length > 0 ? did : ["reformatted"]));
  }
  return say("updated", `updated from ${sources} (${changesIn(side.notebook, notebook)})`, ...did);
}

/** Such as "1 cell edited, 2 added". */
export function changesIn(before: Notebook, after: Notebook): string {
  const counts = { edited: 0, added: 0, removed: 0, moved: 0 };
  const { head, tail } = equalEnds(before.cells, after.cells);
  const inner = ({ cells, metadata }: Notebook): Notebook => ({
    cells: cells.slice(head, cells.length - tail),
    metadata,
  });
  for (const { kind, moved } of cellChanges(inner(before), inner(after))) {
    if (kind !== "same") counts[kind]++;
    else if (moved) counts.moved++;
  }
  const parts = Object.entries(counts)
    .filter(([, count]) => count > 0)
    .map(([what, count], i) => `${count} ${i > 0 ? "" : count === 1 ? "cell " : "cells "}${what}`);
  return parts.join(", ") || (sameInputs(before, after) ? "outputs" : "metadata");
}

/** What a sync that went through has to add. */
export function remarksOn({ guessed, carriedAgain = [] }: Omit<Merged, "kind">, sides: Sides, cwd: string): Finding[] {
  const warn = (kind: string, { path: file }: Side, message: string): Finding => ({
    kind,
    severity: "warning",
    file,
    message,
    advice: `If that is wrong, \`nbpair undo ${fileWord(shownPath(file, cwd))}\` takes it back.`,
  });
  return [
    ...(guessed
      ? [
          warn(
            "newest-taken",
            guessed,
            "was taken because it is the newer file: no state is known in which the pair agreed",
          ),
        ]
      : []),
    ...carriedAgain.map((side) =>
      warn("carried-again", side, "had lost an edit that was synced to it, and gets it again"),
    ),
    ...sides.flatMap((side) => newWarnings(side, sides[0])),
  ];
}

/** A format's warnings, for the cells that are new to the notebook. */
function newWarnings(side: Side, lead: Side): Finding[] {
  const { text } = side;
  if (!text?.warnings.length) return [];
  const known = new Set(side === lead ? [] : lead.notebook.cells.map(({ source }) => source));
  const isNew = (line: number): boolean => {
    const cell = text.notebook.cells[text.spans?.findIndex(({ end }) => line <= end) ?? -1];
    return side.notebook !== lead.notebook || side === lead ? !cell || !known.has(cell.source) : false;
  };
  return text.warnings
    .filter(({ line }) => isNew(line))
    .map((each) => ({ ...each, kind: "ambiguous", severity: "warning", file: side.path }));
}

export function sinceNeedsRepository(): Problem {
  return new Problem("--since needs a git repository", { advice: "Change into one, or leave the option out." });
}
