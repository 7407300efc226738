// What a script needs besides its cells' code, so that Python's linters find no fault that the notebook does not have.
import { importsUsedByMagics, namesFromIPython } from "../code/magic-names.ts";
import type { Masks } from "../code/masks.ts";
import { logicalLines } from "../code/python-lines.ts";

const IMPORT = /^(?:import|from)\s/;
const DEFINITION = /^(?:@|(?:async def|def|class)\s)/;

/**
 * The lines to put at the top of each cell, and at the script's end. `sources` lacks the cells that are not Python, and
 * `codes` those that the script leaves out.
 */
export function addedLines(
  sources: readonly (string | undefined)[],
  codes: readonly (string | undefined)[],
  masks: Masks,
): { above: string[][]; atEnd: string[] } {
  const python = sources.map((source) => source ?? "");
  const above = codes.map((): string[] => []);
  const hosts = codes.flatMap((code, i) => (code !== undefined && takesLinesAbove(code) ? i : []));
  for (const [cell, names] of namesFromIPython(python).entries()) {
    if (names.length === 0) continue;
    const host = hosts.findLast((i) => i <= cell) ?? hosts[0];
    // Linters see the name bound, and a run of the script never gets to binding it.
    above[host ?? -1]?.push(...names.map((name) => masks.added(`not globals() and (${name} := globals()[""])`)));
  }
  // Import sorters know no cells, and would take those of two for one block.
  const first = codes.findIndex((code) => statementsOf(code ?? "").length > 0);
  for (const i of hosts) {
    const startsWithImport = IMPORT.test(statementsOf(codes[i] ?? "")[0]?.text ?? "");
    if (i > first && startsWithImport && above[i]?.length === 0) above[i].push(masks.added("0"));
  }
  return { above, atEnd: importsUsedByMagics(python).map((name) => masks.added(name)) };
}

function takesLinesAbove(code: string): boolean {
  const [first] = statementsOf(code);
  return !first?.indented && !/^(?:else|elif|except|finally)\b/.test(first?.text ?? "") && !code.includes("__future__");
}

/** The blank lines that PEP 8, Black and Ruff want between two pieces of code, whatever comments close or open them. */
export function gapBetween(above: string, below: string): number {
  const last = statementsOf(above).findLast(({ indented }) => !indented);
  return DEFINITION.test(last?.text ?? "") || startsWithDefinition(below) ? 2 : 1;
}

export const startsWithDefinition = (code: string): boolean => DEFINITION.test(statementsOf(code)[0]?.text ?? "");

function statementsOf(code: string): { text: string; indented: boolean }[] {
  return [...logicalLines(code)].map(({ start, end, indented }) => ({ text: code.slice(start, end), indented }));
}
