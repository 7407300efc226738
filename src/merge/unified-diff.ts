import { type Hunk, hunks } from "./sequence-diff.ts";

const CONTEXT = 3;

/** A diff as `diff -u` prints it; empty when the texts are equal. */
export function unifiedDiff(before: string, after: string, labels: { before: string; after: string }): string {
  if (before === after) return "";
  const linesOf = (text: string): string[] => (text === "" ? [] : text.split(/(?<=\n)/));
  const lines = diffLines(linesOf(before), linesOf(after)).map((line) => {
    if (line.startsWith("@")) return `${line}\n`;
    return line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`;
  });
  return `--- ${labels.before}\n+++ ${labels.after}\n${lines.join("")}`;
}

/** The body of a unified diff: `@@` lines, and the given lines behind a space, `-` or `+`. */
export function diffLines(a: readonly string[], b: readonly string[]): string[] {
  const lines: string[] = [];
  const add = (sign: string, from: readonly string[], start: number, end: number): void => {
    for (const line of from.slice(start, end)) lines.push(sign + line);
  };
  for (const { whole, parts } of grouped(hunks(a, b))) {
    const lead = Math.min(CONTEXT, whole.aStart);
    const trail = Math.min(CONTEXT, a.length - whole.aEnd);
    lines.push(
      `@@ -${range(whole.aStart - lead, whole.aEnd + trail)} +${range(whole.bStart - lead, whole.bEnd + trail)} @@`,
    );
    let at = whole.aStart - lead;
    for (const { aStart, aEnd, bStart, bEnd } of parts) {
      add(" ", a, at, aStart);
      add("-", a, aStart, aEnd);
      add("+", b, bStart, bEnd);
      at = aEnd;
    }
    add(" ", a, at, at + trail);
  }
  return lines;
}

function grouped(all: readonly Hunk[]): { whole: Hunk; parts: Hunk[] }[] {
  const groups: { whole: Hunk; parts: Hunk[] }[] = [];
  for (const hunk of all) {
    const last = groups.at(-1);
    if (last && hunk.aStart - last.whole.aEnd <= 2 * CONTEXT) {
      last.whole = { ...last.whole, aEnd: hunk.aEnd, bEnd: hunk.bEnd };
      last.parts.push(hunk);
    } else groups.push({ whole: hunk, parts: [hunk] });
  }
  return groups;
}

function range(start: number, end: number): string {
  return end - start === 1 ? String(end) : `${end === start ? start : start + 1},${end - start}`;
}
