// To tell which earlier state a file descends from, a notebook is seen as a bag of lines and settings: its marks.
import { jsonKey, type JsonObject } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";

/** How often each mark occurs; in a difference, how often more. */
export type Marks = ReadonlyMap<string, number>;

const UNTYPED = new Set([
  ...["language_info", "widgets", "papermill", "signature", "colab"],
  ...["execution", "ExecuteTime", "executionInfo", "outputId", "collapsed", "scrolled", "trusted", "jupyter"],
]);
const known = new WeakMap<Notebook, Marks>();

/** Blank lines do not count, since text formats lose some. */
export function typedLines(source: string): string[] {
  return source.split("\n").flatMap((line) => line.trimEnd() || []);
}

export function marksOf(notebook: Notebook): Marks {
  const marks = known.get(notebook) ?? counted(listed(notebook));
  known.set(notebook, marks);
  return marks;
}

/** Each two marks that follow each other, which is all that changes when a cell is moved or split. */
export function neighboursOf(notebook: Notebook): Marks {
  const all = notebook.cells.flatMap(({ type, source }) =>
    typedLines(source).map((line, i) => (i ? line : `${type}\0${line}`)),
  );
  return counted(all.map((mark, i) => `${all[i - 1] ?? ""}\n${mark}`));
}

export function difference(before: Marks, after: Marks): Marks {
  const changes = new Map<string, number>();
  for (const [mark, count] of after) if (count !== before.get(mark)) changes.set(mark, count - (before.get(mark) ?? 0));
  for (const [mark, count] of before) if (!after.has(mark)) changes.set(mark, -count);
  return changes;
}

/** The number of marks that were added or removed between two states. */
export function distance(a: Notebook, b: Notebook): number {
  return sizeOf(difference(marksOf(a), marksOf(b)));
}

export function isNearer(goal: Notebook, now: Notebook, before: Notebook): boolean {
  return distance(goal, now) < distance(goal, before);
}

export function sizeOf(marks: Marks): number {
  let size = 0;
  for (const count of marks.values()) size += Math.abs(count);
  return size;
}

export function sameSources(a: Notebook, b: Notebook): boolean {
  return (
    a.cells.length === b.cells.length &&
    a.cells.every(({ type, source }, i) => source === b.cells[i]?.source && type === b.cells[i].type)
  );
}

function listed({ cells, metadata }: Notebook): string[] {
  const settings = (of: JsonObject): string[] =>
    Object.entries(of).flatMap(([key, value]) => (UNTYPED.has(key) ? [] : `\0${key}\0${jsonKey(value)}`));
  return settings(metadata).concat(cells.flatMap((cell) => typedLines(cell.source).concat(settings(cell.metadata))));
}

function counted(marks: readonly string[]): Marks {
  const counts = new Map<string, number>();
  for (const mark of marks) counts.set(mark, (counts.get(mark) ?? 0) + 1);
  return counts;
}
