// A notebook that is unmerged in the index is rebuilt from its text, with the outputs of the index's versions.
import { withOutputsFrom } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import { applyText, parseText, updateText } from "../twin/text-form.ts";
import { type Deciding, type Facts, need } from "./facts.ts";
import { indexEntryOf } from "./record.ts";
import { conflictsIn } from "./refusals.ts";
import { type FileFacts, notebookOf, readsAs, type Sides } from "./side.ts";
import { staledByMerge } from "./stale.ts";

const MARKER = /^([<=>|])\1{2,}( |$)/;

/** A notebook that someone has resolved or typed into is merged like any other. */
export function* isToRebuild({ files: [ipynb, ...texts], record }: Facts): Deciding<boolean> {
  const { role, content, trouble, inGit } = ipynb;
  if (ipynb.kind !== "ipynb" || !inGit.stages || !texts.some(({ onDisk }) => onDisk)) return false;
  // git remembers the stages of a resolved file for long, so damage without markers is not put down to that merge.
  if (!content) return trouble?.hasMarkers ?? false;
  if (conflictsIn(content) > 0) return true;
  const isResolved = inGit.index !== undefined;
  const isSyncedSinceMerge = record?.files[role]?.index === indexEntryOf(ipynb);
  if (isResolved || isSyncedSinceMerge) return false;

  const notebook = notebookOf(content);
  const linesOf = ({ cells }: Notebook): string[] => cells.flatMap(({ source }) => source.split(/\r?\n/));
  const known = new Set((yield* notebooksIn(inGit.stages, ipynb)).flatMap(linesOf));
  const isTypedInto = linesOf(notebook).some((line) => line !== "" && !known.has(line) && !MARKER.test(line));
  // Where git merges no notebooks, it leaves ours, which lacks their outputs.
  const isOurs = yield* need("isBlob", role, inGit.stages[2]);
  return !isTypedInto && (isOurs || !texts.every((text) => !text.content || readsAs(notebook, text.content)));
}

/** For inputs that come from texts alone: ours and theirs of an unmerged notebook, or what is staged of a missing one. */
export function* withOutputsFromIndex(
  inputs: Notebook,
  { files: [ipynb] }: Facts,
  [{ text }]: Sides,
): Deciding<Notebook> {
  if (!text || ipynb.kind !== "ipynb") return inputs;
  const { stages, index } = ipynb.inGit;
  const versions = yield* notebooksIn(ipynb.onDisk && stages ? stages.slice(2) : [index], ipynb);
  if (!versions[0]) return inputs;
  const resolved = parseText(updateText(text, inputs), text.dialect);
  const rebuilt = withOutputsFrom(applyText(versions[0], resolved), versions);
  return versions.length > 1 ? staledByMerge(rebuilt, versions) : rebuilt;
}

function* notebooksIn(blobs: readonly (string | undefined)[], { role }: FileFacts): Deciding<Notebook[]> {
  const notebooks: Notebook[] = [];
  for (const blob of blobs) {
    const content = blob === undefined ? undefined : (yield* need("snapshot", { [role]: blob })).get(role);
    if (content) notebooks.push(notebookOf(content));
  }
  return notebooks;
}
