// While the notebook is there, syncing keeps a cell that its text cannot hold. A clone that has only the text cannot.
import type { Dialect } from "../formats/format.ts";
import { frontMatterOf } from "../formats/header.ts";
import { hunks } from "../merge/sequence-diff.ts";
import { equalEnds } from "../notebook/equal-ends.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { attempt, Problem } from "../notebook/problem.ts";
import { parseText } from "./parsed-text.ts";
import { type Group, roundTrip, writeText } from "./round-trip.ts";

const WIDEST = 40;
const ADVICE =
  "A clone that has only the text gets it that way. Change the cell, commit the notebook too, or use another format.";

/**
 * A warning for each cell that would not come back as it is from `text`, which was just written from the notebook.
 * Outer blank lines, line ends and empty cells do not count, nor do the formats that another program reads.
 */
export function lossyCells(notebook: Notebook, text: string, dialect: Dialect): Finding[] {
  if (dialect.context.runProgram) return [];
  const parsed = attempt(() => parseText(text.replace(/\r\n?/g, "\n"), dialect));
  if (parsed instanceof Problem) return [unreadable(notebook, parsed, dialect)];

  const own = notebook.cells.filter(isFilled);
  const differences = hunks(own.map(keyOf), parsed.notebook.cells.filter(isFilled).map(keyOf));
  const missing = new Set(differences.flatMap(({ aStart, aEnd }) => own.slice(aStart, aEnd)));
  if (missing.size === 0) return [];

  let number = 1;
  return roundTrip(notebook, parsed).groups.flatMap((group) => {
    const cell = number + group.cells.findIndex(isFilled);
    number += group.cells.length;
    const fate = group.cells.some((each) => missing.has(each)) ? fateOf(group) : undefined;
    return fate === undefined ? [] : warning(cell, `would come back from its text ${fate}`);
  });
}

function warning(cell: number | undefined, message: string, advice = ADVICE): Finding {
  return { kind: "lossy", severity: "warning", cell, message, advice };
}

function unreadable(notebook: Notebook, { message, place }: Problem, dialect: Dialect): Finding {
  const index = writeText(notebook, dialect).spans?.findLastIndex(({ start }) => start < (place.line ?? 0)) ?? -1;
  const advice = "Change the cell or the metadata, or use another format.";
  return warning(index < 0 ? undefined : index + 1, `gives a text that cannot be read back: it ${message}`, advice);
}

function fateOf(group: Group): string | undefined {
  const [cell, ...joined] = group.cells.filter(isFilled);
  const [form, ...pieces] = group.forms.filter(isFilled);
  if (!cell) return undefined;
  if (!form) return "empty, or not at all";
  if (joined.length > 0) return `joined with the next ${joined.length === 1 ? "cell" : `${joined.length} cells`}`;
  if (pieces.length === 0 && cell.type !== form.type) return `as a ${form.type} cell`;
  if (pieces.length === 0 && keyOf(cell) === keyOf(form)) return undefined;
  const lines = linesOf(cell);
  const { head } = equalEnds(lines, linesOf(form));
  const line = quoted(lines.slice(head).find((each) => each.trim() !== "") ?? lines.at(-1) ?? "");
  return pieces.length > 0 ? `as ${pieces.length + 1} cells, cut at ${line}` : `changed at ${line}`;
}

const isFilled = ({ source }: Cell): boolean => /\S/.test(source);

function linesOf({ source }: Cell): string[] {
  const lines = source.trimEnd().split(/\r\n?|\n/);
  return lines.slice(lines.findIndex((line) => line.trim() !== ""));
}

/** MyST spells front matter anew, which leaves its meaning alone. */
const keyOf = (cell: Cell): string =>
  frontMatterOf(cell) ? "front matter" : `${cell.type}:${linesOf(cell).join("\n")}`;

const quoted = (line: string): string => `"${line.length > WIDEST ? `${line.slice(0, WIDEST)}…` : line}"`;
