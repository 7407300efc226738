import type Papa from "papaparse";
import { installed } from "../../system/packages.ts";
import { element, type Node } from "../nodes.ts";

export function csvRows(source: string, delimiter = ","): string[][] {
  return (installed("papaparse") as typeof Papa).parse<string[]>(source, { delimiter, skipEmptyLines: true }).data;
}

/** A table of rows of cells. */
export function tableOf(rows: readonly (readonly Node[][])[], headerRows = 1): Node {
  const part = (tag: "thead" | "tbody", some: typeof rows): Node[] => {
    const cells = some.map((row) => row.map((cell) => element(tag === "thead" ? "th" : "td", cell)));
    const lines = cells.map((row) => element("tr", row));
    return lines.length > 0 ? [element(tag, lines)] : [];
  };
  return element("table", [...part("thead", rows.slice(0, headerRows)), ...part("tbody", rows.slice(headerRows))]);
}
