import type { Cell } from "./model.ts";

/** An id that is not in `taken`. It depends on the cell's content alone, so every machine picks the same one. */
export function newCellId({ type, source }: Cell, taken: ReadonlySet<string>): string {
  const seed = fnv1a(`${type}:${source}`);
  // Counting from the number of ids in use keeps a run of equal cells from trying each other's ids.
  for (let attempt = 0; ; attempt++) {
    const hash = attempt === 0 ? seed : fnv1a(`${seed}:${taken.size + attempt}`);
    const id = hash.toString(16).padStart(8, "0");
    if (!taken.has(id)) return id;
  }
}

function fnv1a(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}
