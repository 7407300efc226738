// A notebook that is unmerged in the index is rebuilt from its text, with the outputs of the index's versions.
import { withOutputsFrom } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import { applyText, type ParsedText, parseText, updateText } from "../twin/text-form.ts";
import { type Content, readsAs } from "./side.ts";

const MARKER = /^([<=>|])\1{2,}( |$)/;

export interface Unmerged {
  /** `marked` if git or a merge driver has left a conflict in it. */
  readonly notebook: Notebook | "marked";
  /** The base, ours and theirs. */
  readonly inIndex: readonly Notebook[];
  readonly texts: readonly Content[];
  /** Where git merges no notebooks, it leaves ours, which lacks their outputs. */
  readonly isOurs: boolean;
  readonly wasRebuilt: boolean;
}

/** A notebook that someone has resolved or typed into is merged like any other. */
export function isToRebuild({ notebook, inIndex, texts, isOurs, wasRebuilt }: Unmerged): boolean {
  if (notebook === "marked") return true;
  const linesOf = ({ cells }: Notebook): string[] => cells.flatMap(({ source }) => source.split(/\r?\n/));
  const known = new Set(inIndex.flatMap(linesOf));
  const isTypedInto = linesOf(notebook).some((line) => line !== "" && !known.has(line) && !MARKER.test(line));
  return !wasRebuilt && !isTypedInto && (isOurs || !texts.every((text) => readsAs(notebook, text)));
}

/** `inputs` come from `text` and its fellow texts. */
export function rebuilt(inputs: Notebook, text: ParsedText, versions: readonly [Notebook, ...Notebook[]]): Notebook {
  const resolved = parseText(updateText(text, inputs), text.dialect);
  return withOutputsFrom(applyText(versions[0], resolved), versions);
}
