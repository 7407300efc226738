// Why a pair was not synced, and the ways forward.
import path from "node:path";
import { printFormatSpecs } from "../../formats/spec.ts";
import type { Clash } from "../../decide/merge-sides.ts";
import type { Stop } from "../../decide/decide.ts";
import type { Side, Sides } from "../../decide/side.ts";
import { diffLines } from "../../merge/unified-diff.ts";
import type { Finding } from "../../notebook/finding.ts";
import { fileWord, shellWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";
import type { RunOptions } from "../options.ts";

const MOST_LINES = 40;

export function stopFindings(
  stop: Stop,
  sides: Sides,
  { formats, answeredBy = "sync" }: RunOptions,
  cwd: string,
): Finding[] {
  const name = (side: Side): string => shownPath(side.path, cwd);
  const sync = formats ? `nbpair ${answeredBy} --formats ${shellWord(printFormatSpecs(formats))}` : "nbpair sync";
  const sideWord = (side: Side): string =>
    side.text && sides.filter(({ text }) => text).length === 1 ? "text" : endingOf(side, sides);
  const prefer = (side: Side): string => `${sync} --prefer ${sideWord(side)} ${fileWord(name(side))}`;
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
        `Restore it, or delete it and have it written anew: ${prefer(other)}`,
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
