import { Problem } from "../notebook/problem.ts";

/** Bytes, or a number with `k`, `M` or `G` after it. */
export type Size = number | string;

const UNITS = ["", "k", "M", "G"];

/** Units are powers of 1000, as they are for nbstripout. */
export function bytesIn(size: Size): number {
  if (typeof size === "number") return size;
  const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([kmg]?)b?$/i.exec(size.trim()) ?? [];
  if (amount === undefined) {
    throw new Problem(`"${size}" is not a size`, { advice: "Give a number of bytes, or a size such as 500k or 2M." });
  }
  return Math.round(Number(amount) * 1000 ** UNITS.findIndex((each) => each.toLowerCase() === unit.toLowerCase()));
}

export function sizeInWords(bytes: number): string {
  const power = Math.min(UNITS.length - 1, Math.floor(Math.log10(Math.max(bytes, 1)) / 3));
  return power === 0 ? `${bytes} bytes` : `${Number((bytes / 1000 ** power).toFixed(1))} ${UNITS[power]}B`;
}
