// Notebooks and bases as they travel in requests and answers.
import type { Base } from "../../decide/tab-base.ts";
import { without } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";

/** Jupyter notes in each cell of a tab whether it is trusted, and that never reaches a file. */
export function notebookFrom(text: string): Notebook {
  const notebook = readIpynb(new TextEncoder().encode(text));
  const cells = notebook.cells.map((cell) =>
    "trusted" in cell.metadata ? { ...cell, metadata: without(cell.metadata, "trusted") } : cell,
  );
  return { ...notebook, cells };
}

export function printed(notebook: Notebook): string {
  return new TextDecoder().decode(writeIpynb(notebook));
}

interface PackedBase extends Omit<Base, "inputs" | "overruled" | "ifKept"> {
  readonly inputs: string;
  readonly ifKept?: string | undefined;
  readonly overruled?: Readonly<Record<"before" | "after", string>> | undefined;
}

export function packed({ inputs, overruled, ifKept, ...rest }: Base): string {
  const base: PackedBase = {
    ...rest,
    inputs: printed(inputs),
    ifKept: ifKept && packed(ifKept),
    overruled: overruled && { before: printed(overruled.before), after: printed(overruled.after) },
  };
  return JSON.stringify(base);
}

export function baseFrom(text: string): Base {
  const { inputs, overruled, ifKept, ...rest } = JSON.parse(text) as PackedBase;
  return {
    ...rest,
    inputs: notebookFrom(inputs),
    ifKept: ifKept === undefined ? undefined : baseFrom(ifKept),
    overruled: overruled && { before: notebookFrom(overruled.before), after: notebookFrom(overruled.after) },
  };
}
