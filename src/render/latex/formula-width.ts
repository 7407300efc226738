import type { Length, Parsed } from "../maths/parsed.ts";
import { byName } from "../words.ts";

const EMS = byName({
  em: 1,
  mu: 1 / 18,
  ex: 0.43,
  "pt bp px dd nd": 0.1,
  "pc cc nc": 1.2,
  mm: 0.28,
  cm: 2.85,
  in: 7.2,
});

/** Roughly in em, and never too little. */
export function widthOf(part: unknown): number {
  if (Array.isArray(part)) return part.reduce((sum: number, each) => sum + widthOf(each), 0);
  if (typeof part !== "object" || part === null || !("type" in part)) return 0;
  const node = part as Parsed;
  if (node.type === "htmlmathml") return widthOf(node.mathml);
  if (node.type === "kern") return Math.abs(ems(node.dimension));
  if (node.type === "rule") return Math.abs(ems(node.width)) + Math.abs(ems(node.height));
  if (node.type === "verb") return node.body.length;
  if (node.type === "sizing") return 2.5 * widthOf(node.body);
  if (node.type !== "array") return widthOf(Object.values(node)) || 1;
  const columns: number[] = [];
  for (const row of node.body) row.forEach((cell, i) => (columns[i] = Math.max(columns[i] ?? 0, widthOf(cell))));
  return columns.reduce((sum, width) => sum + width + 1, widthOf(node.tags) / node.body.length);
}

export const ems = ({ number, unit }: Length): number => Math.max(-50, Math.min(number * (EMS.get(unit) ?? 0), 50));
