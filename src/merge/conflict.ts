import type { Json } from "../notebook/json.ts";

/** What stands in the places that conflict. Only a source can hold markers; elsewhere they leave our version. */
export type Resolution = "ours" | "theirs" | "markers";

export interface Conflict {
  /** The cell's number in the merged notebook, from 1; for a cell that was left out, the number that it would have. */
  readonly cell?: number;
  /** `source`, `type`, `cell` (deleted on one side), or a path such as `metadata.tags`. */
  readonly what: string;
  /** Undefined where that side deleted it. */
  readonly ours: string | undefined;
  readonly theirs: string | undefined;
}

/** Lists the conflicts of one merge, and says what stands in their place. */
export class Conflicts {
  readonly list: Conflict[] = [];
  /** The cell that is being merged. */
  cell: number | undefined;
  readonly resolution: Resolution;
  readonly #markerSize: number;

  constructor(resolution: Resolution, markerSize: number) {
    this.resolution = resolution;
    this.#markerSize = markerSize;
  }

  ofValues<T extends Json | undefined>(what: string, ours: T, theirs: T): T {
    const shown = (value: T): string | undefined =>
      what === "type" && typeof value === "string" ? value : JSON.stringify(value);
    this.add(what, shown(ours), shown(theirs));
    return this.resolution === "theirs" ? theirs : ours;
  }

  ofLines(ours: readonly string[], theirs: readonly string[]): readonly string[] {
    const shown = (lines: readonly string[]): string | undefined => (lines.length > 0 ? lines.join("\n") : undefined);
    this.add("source", shown(ours), shown(theirs));
    return this.resolution === "markers" ? this.marked(ours, theirs) : { ours, theirs }[this.resolution];
  }

  marked(ours: readonly string[], theirs: readonly string[]): string[] {
    const marker = (sign: string): string => sign.repeat(this.#markerSize);
    return [`${marker("<")} ours`, ...ours, marker("="), ...theirs, `${marker(">")} theirs`];
  }

  add(what: string, ours: string | undefined, theirs: string | undefined): void {
    this.list.push({ ...(this.cell === undefined ? {} : { cell: this.cell }), what, ours, theirs });
  }
}
