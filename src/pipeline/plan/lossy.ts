import type { Decision } from "../../decide/decision.ts";
import type { Finding } from "../../notebook/finding.ts";
import { whole } from "../../system/files.ts";
import { lossyCells } from "../../twin/lossy-cells.ts";
import { trackingOf } from "../gather/in-git.ts";
import { fileIn, type Pair } from "../pair/pair.ts";
import { Reading } from "../pair/reading.ts";

/** Warns of each cell that a text is about to get and cannot hold, if a clone will have the text alone. */
export async function lossyCellsIn({ writes, draft }: Decision, pair: Pair): Promise<Finding[]> {
  if (!draft) return [];
  const { notebook, dialects } = draft;
  const [ipynb] = pair.files;
  const texts = writes.filter(({ file: { role } }) => dialects.has(role) && fileIn(pair, role).inGit !== undefined);
  if (texts.length === 0 || dialects.has(ipynb.role) || (await trackingOf(pair, ipynb)) !== "ignored") return [];

  return texts.flatMap(({ file, side, bytes }): Finding[] => {
    const dialect = dialects.get(file.role);
    if (!dialect) return [];
    const { text } = new Reading(file.path, whole(bytes)).text;
    const hadAlready = new Set(side?.notebook.cells.map(({ source }) => source));
    const isNew = ({ cell }: Finding): boolean => !cell || !hadAlready.has(notebook.cells[cell - 1]?.source ?? "");
    return lossyCells(notebook, text, dialect)
      .filter(isNew)
      .map((warning) => ({ ...warning, file: ipynb.path }));
  });
}
