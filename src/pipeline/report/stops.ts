// Why a pair was not synced, and the ways forward.
import path from "node:path";
import { printFormatSpecs } from "../../formats/spec.ts";
import type { Clash } from "../../decide/merge-sides.ts";
import type { Question, Stop } from "../../decide/decision.ts";
import type { Side } from "../../decide/side.ts";
import { diffLines } from "../../merge/unified-diff.ts";
import type { Conflict } from "../../merge/merge.ts";
import { type Finding, findingOf } from "../../notebook/finding.ts";
import { nameTaken } from "../../system/move-file.ts";
import { fileWord, shellWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { RunOptions } from "../options.ts";

const MOST_LINES = 40;
const LOOK_IN_HISTORY = "To let nbpair look in the history: git fetch --unshallow";

export function stopFindings(
  stop: Stop,
  sides: readonly Side[],
  { formats, answeredBy = "sync" }: RunOptions,
  cwd: string,
): Finding[] {
  if (stop.kind === "unreadable") return [findingOf(stop.problem, stop.file.path)];
  if (stop.kind === "not-checked-out") return stop.files.map((file) => outsideCheckout(file.path, cwd));
  if (stop.kind === "taken") return [findingOf(nameTaken(stop.path))];
  const side = "side" in stop ? stop.side : sides[0];
  if (!side) return [];

  const name = (side: Side): string => shownPath(side.path, cwd);
  const sync = formats ? `nbpair ${answeredBy} --formats ${shellWord(printFormatSpecs(formats))}` : "nbpair sync";
  const sideWord = (side: Side): string =>
    side.text && sides.filter(({ text }) => text).length === 1 ? "text" : endingOf(side, sides);
  const prefer = (side: Side): string => `${sync} --prefer ${sideWord(side)} ${fileWord(name(side))}`;
  const choices = (...rows: [string, string][]): string =>
    rows.map(([what, command]) => `${what}: ${command}`).join("\n");
  const other = "other" in stop ? stop.other : (sides.find(({ notebook }) => notebook !== side.notebook) ?? side);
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
        `differs from ${name(other)}, and no state is known in which they agreed${stop.isShallow ? " (this clone is shallow)" : ""}`,
        [
          eitherOf(other, side),
          ...(stop.isShallow ? [LOOK_IN_HISTORY] : []),
          `To take the newer file of each such pair: ${sync} --strategy timestamp`,
        ].join("\n"),
        differences(),
      );
    case "rolled-back":
      return say(
        `has lost an edit that ${name(other)} holds; it may have been saved from a stale ${side.text ? "editor" : "tab"}, or restored`,
        choices(["To bring the edit back", prefer(other)], ["If you removed it on purpose", prefer(side)]),
        placesInDoubt(stop, name),
      );
    case "two-bases":
      return say(
        `differs from ${name(other)}, and after what git did to both, either may hold the later edit`,
        `Nothing was written. Make the files agree there, or choose; all other edits are merged.\n${eitherOf(other, side)}`,
        placesInDoubt(stop, name),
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
        `Restore it, or delete it and have it written anew: ${prefer(other)}`,
      );
    case "trap": {
      const advice = `Nothing was written. ${stop.trap.advice}\nIf the text is as you mean it: ${prefer(side)}`;
      return [{ ...stop.trap, file: side.path, advice }];
    }
    case "markers":
      return say("holds git's conflict markers", `Resolve the conflict, then run \`${sync}\`.`).map((finding) => ({
        ...finding,
        line: (side.text?.text.split("\n").findIndex((line) => line.startsWith("<<<<<<<")) ?? -1) + 1 || undefined,
      }));
  }
}

const outsideCheckout = (file: string, cwd: string): Finding => ({
  kind: "not-checked-out",
  severity: "attention",
  file,
  message: "is out of step with its twin, and lies outside the sparse checkout",
  advice: `Nothing was written. Check it out, then try again: git sparse-checkout add ${fileWord(shownPath(path.dirname(file), cwd))}`,
});

/** The extension, with the suffix before it if a twin has that extension too. */
function endingOf({ path: file }: Side, sides: readonly Side[]): string {
  const isShared = sides.some((other) => other.path !== file && path.extname(other.path) === path.extname(file));
  const parts = path.basename(file).toLowerCase().split(".").slice(1);
  return parts.slice(isShared ? -2 : -1).join(".");
}

function bothVersions({ ours, theirs }: Conflict, ourName: string, theirName: string): string[] {
  const version = (name: string, text: string | undefined): string[] => [
    `${name}:${text === undefined ? " (deleted)" : ""}`,
    ...shortened(text?.split("\n") ?? []).map((line) => `  ${line}`),
  ];
  return [...version(ourName, ours), ...version(theirName, theirs)];
}

function placesInDoubt({ side, other, places }: Question, name: (side: Side) => string): string {
  const linesOf = (place: Conflict): string[] => [
    headingOf(place),
    ...bothVersions(place, name(side), name(other)).map((line) => `  ${line}`),
  ];
  return places.flatMap(linesOf).join("\n");
}

/** Such as "Cell 3" or "Notebook, metadata". */
export function headingOf({ cell, what }: Conflict): string {
  const where = cell === undefined ? "Notebook" : `Cell ${cell}`;
  return what === "source" || what === "cell" ? where : `${where}, ${what}`;
}

function clashFinding(clash: Clash, name: (side: Side) => string): Finding {
  const { cell, what, ourSide, theirSide } = clash;
  const subject = what === "source" ? "the same lines" : what === "cell" ? "a cell that one of them deleted" : what;
  return {
    kind: "conflict",
    severity: "attention",
    file: ourSide.path,
    cell,
    message: `conflicts with ${name(theirSide)}: both changed ${subject}`,
    detail: bothVersions(clash, name(ourSide), name(theirSide)).join("\n"),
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
