import path from "node:path";
import { type FormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { cellChanges, sameInputs } from "../../sync/changes.ts";
import type { Clash } from "../../sync/policy/merge-sides.ts";
import type { Merged, Stop } from "../../sync/policy/reconcile.ts";
import type { Side, Sides } from "../../sync/policy/side.ts";
import { diffLines } from "../diff.ts";
import type { Finding } from "../finding.ts";
import { fileWord, shellWord } from "../shell.ts";
import { shownPath } from "../shown-path.ts";

const MOST_LINES = 40;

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
  const most = Math.min(before.cells.length, after.cells.length);
  let [head, tail] = [0, 0];
  while (head < most && before.cells[head] === after.cells[head]) head++;
  while (head + tail < most && before.cells.at(-1 - tail) === after.cells.at(-1 - tail)) tail++;
  const inner = (notebook: Notebook): Notebook => ({
    ...notebook,
    cells: notebook.cells.slice(head, notebook.cells.length - tail),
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

export function stopFindings(stop: Stop, sides: Sides, cwd: string, formats?: readonly FormatSpec[]): Finding[] {
  const name = (side: Side): string => shownPath(side.path, cwd);
  const sync = formats ? `nbpair sync --formats ${shellWord(printFormatSpecs(formats))}` : "nbpair sync";
  const sideWord = (side: Side): string =>
    side.text && sides.filter(({ text }) => text).length === 1 ? "text" : endingOf(side, sides);
  const prefer = (side: Side, more = ""): string => `${sync} ${more}--prefer ${sideWord(side)} ${fileWord(name(side))}`;
  const choices = (...rows: [string, string][]): string =>
    rows.map(([what, command]) => `${what}: ${command}`).join("\n");
  const side = "side" in stop ? stop.side : sides[0];
  const other = sides.find(({ notebook }) => notebook !== side.notebook) ?? side;
  const say = (message: string, advice: string, detail?: string): Finding[] => [
    { kind: stop.kind, severity: "attention", file: side.path, message, advice, detail },
  ];
  const differences = (): string => differenceOf(other, side, name);
  const eitherOf = (a: Side, b: Side): string =>
    choices([`To keep what ${name(a)} says`, prefer(a)], [`To keep what ${name(b)} says`, prefer(b)]);

  switch (stop.kind) {
    case "conflict":
      return stop.clashes.map((clash) => ({
        ...clashFinding(clash, name),
        advice: `Nothing was written. Make the files agree there, or choose; all other edits are merged.\n${eitherOf(clash.theirSide, clash.ourSide)}`,
      }));
    case "no-base":
      return say(
        `differs from ${name(other)}, and no state is known in which they agreed`,
        eitherOf(other, side),
        differences(),
      );
    case "two-bases":
      return say(
        `differs from ${name(other)}, and git has moved both so that either may hold the edit`,
        eitherOf(other, side),
        differences(),
      );
    case "rolled-back":
      return say(
        `has lost an edit that was synced to it from ${name(other)}; it may have been ${side.text ? "restored" : "saved from a stale tab, or restored"}`,
        choices(["To bring the edit back", prefer(other)], ["If you removed it on purpose", prefer(side)]),
        differences(),
      );
    case "unsynced-edit": {
      const strategy = side.text ? "ipynb" : "text";
      const overwrite = `${sync} --strategy ${strategy} --prefer ${strategy} ${fileWord(name(side))}`;
      return say(
        `holds an edit that the strategy "${strategy}" would overwrite`,
        choices(["To keep it", `${sync} --strategy auto ${fileWord(name(side))}`], ["To overwrite it", overwrite]),
        differences(),
      );
    }
    case "emptied":
      return say(
        `is empty, and would wipe ${name(other)}`,
        `Restore it, or delete it and run \`${sync}\` to have it written anew.`,
      );
    case "markers":
      return say("holds git's conflict markers", `Resolve the conflict, then run \`${sync}\`.`).map((finding) => ({
        ...finding,
        line: (side.text?.text.split("\n").findIndex((line) => line.startsWith("<<<<<<<")) ?? -1) + 1 || undefined,
      }));
  }
}

/** The extension, with the suffix before it if a twin has that extension too. */
function endingOf({ path: file }: Side, sides: Sides): string {
  const isShared = sides.some((other) => other.path !== file && path.extname(other.path) === path.extname(file));
  const parts = path.basename(file).toLowerCase().split(".").slice(1);
  return parts.slice(isShared ? -2 : -1).join(".");
}

function clashFinding({ cell, what, ours, theirs, ourSide, theirSide }: Clash, name: (side: Side) => string): Finding {
  const version = (side: Side, text: string | undefined): string[] => [
    `${name(side)}:${text === undefined ? " (deleted)" : ""}`,
    ...shortened(text?.split("\n") ?? []).map((line) => `  ${line}`),
  ];
  const subject = what === "source" ? "the same lines" : what === "cell" ? "a cell that one of them deleted" : what;
  return {
    kind: "conflict",
    severity: "attention",
    file: ourSide.path,
    cell,
    message: `conflicts with ${name(theirSide)}: both changed ${subject}`,
    detail: [...version(ourSide, ours), ...version(theirSide, theirs)].join("\n"),
  };
}

function differenceOf(from: Side, to: Side, name: (side: Side) => string): string {
  const linesOf = ({ notebook }: Side): string[] =>
    notebook.cells.flatMap(({ type, source }) => [`[${type}]`, ...source.split("\n")]);
  const lines = diffLines(linesOf(from), linesOf(to)).map((line) => (line.startsWith("@@") ? "@@" : line));
  return lines.length > 0
    ? [`--- ${name(from)}`, `+++ ${name(to)}`, ...shortened(lines)].join("\n")
    : "Their metadata differs.";
}

function shortened(lines: readonly string[]): readonly string[] {
  return lines.length > MOST_LINES
    ? [...lines.slice(0, MOST_LINES), `... and ${lines.length - MOST_LINES} more lines`]
    : lines;
}

export function sinceNeedsRepository(): Problem {
  return new Problem("--since needs a git repository", { advice: "Change into one, or leave the option out." });
}
