// The .ipynb that takes the outputs of a text which is paired with none.
import path from "node:path";
import { staledByEdits } from "../../decide/stale.ts";
import { noteOrigin, originOf } from "../../execute/cache.ts";
import { notebookInTheWay, savedBeside } from "../../execute/messages.ts";
import { notebookBeside } from "../../execute/saved-outputs.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { writeFiles } from "../../pipeline/apply/write-files.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import { Reading } from "../../pipeline/pair/reading.ts";
import { ipynbBytes } from "../../pipeline/plan/print-file.ts";
import { readFile, sameBytes } from "../../system/files.ts";
import { agrees, applyText, notebookFromText, type ParsedText } from "../../twin/text-form.ts";

interface Beside {
  readonly notebook: Notebook;
  save(notebook: Notebook): Promise<Finding[]>;
}

/** Nothing syncs these two files, so a notebook that may hold edits of its own is refused. */
export function openBeside({ file: textFile }: Pair, text: ParsedText, context: Context): Beside | Report {
  const file = notebookBeside(textFile);
  const state = readFile(file);
  const reading = state && new Reading(file, state.bytes);
  const existing = reading?.notebook;
  if (existing && !agrees(existing, text) && originOf(file, existing) !== textFile) {
    return { findings: [notebookInTheWay(textFile, path.basename(file))] };
  }
  return {
    // Applied to a new notebook too, so that the next run finds nothing to bring into line.
    notebook: staledByEdits(applyText(existing ?? notebookFromText(text), text)),
    async save(notebook) {
      const bytes = ipynbBytes(notebook, reading);
      const isNew = !sameBytes(bytes, state?.bytes);
      if (isNew) await writeFiles([{ file, bytes, replaces: state }], context);
      noteOrigin(file, notebook, textFile);
      return isNew ? [savedBeside(file, state ? "updated" : "created", path.basename(textFile))] : [];
    },
  };
}
