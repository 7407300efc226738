import type { Finding } from "../../notebook/finding.ts";
import { whole } from "../../system/files.ts";
import { lossyCells } from "../../twin/lossy-cells.ts";
import { trackingOf } from "../gather/in-git.ts";
import { Reading } from "../pair/reading.ts";
import type { TransformedPair } from "../transform/pair.ts";
import type { Plan } from "./plan.ts";

/** Warns of each cell that a text is about to get and cannot hold, if a clone will have the text alone. */
export async function withLossyCellsNamed(plan: Plan, { notebook, dialects }: TransformedPair): Promise<Plan> {
  const { pair } = plan;
  const [ipynb] = pair.files;
  const texts = plan.writes.filter(({ file }) => dialects.has(file.role) && file.inGit !== undefined);
  if (texts.length === 0 || dialects.has(ipynb.role) || (await trackingOf(pair, ipynb)) !== "ignored") return plan;

  const warnings = texts.flatMap(({ file, side, bytes }): Finding[] => {
    const dialect = dialects.get(file.role);
    if (!dialect) return [];
    const { text } = new Reading(file.path, whole(bytes)).text;
    const hadAlready = new Set(side?.notebook.cells.map(({ source }) => source));
    const isNew = ({ cell }: Finding): boolean => !cell || !hadAlready.has(notebook.cells[cell - 1]?.source ?? "");
    return lossyCells(notebook, text, dialect)
      .filter(isNew)
      .map((warning) => ({ ...warning, file: ipynb.path }));
  });
  return { ...plan, findings: [...plan.findings, ...warnings] };
}
