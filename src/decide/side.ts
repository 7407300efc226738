import type { Notebook } from "../notebook/model.ts";
import { applyText, notebookFromText, type ParsedText } from "../twin/text-form.ts";

/** One existing file of a pair. */
export interface Version {
  readonly path: string;
  /** Its entry in the pairing, such as `ipynb` or `scripts//py`. It outlasts a rename. */
  readonly role: string;
  readonly modified: number;
  readonly stamp: string;
  readonly content: Notebook | ParsedText;
}

export interface Side extends Omit<Version, "content"> {
  /** Undefined for the .ipynb. */
  readonly text: ParsedText | undefined;
  /** The file's inputs, with the first side's outputs. It is the very same object as the first side's if they agree. */
  readonly notebook: Notebook;
}

/** The .ipynb comes first, if there is one. */
export type Sides = readonly [Side, ...Side[]];

export function isText(content: Notebook | ParsedText): content is ParsedText {
  return "dialect" in content;
}

export function sidesOf(versions: readonly [Version, ...Version[]]): Sides {
  const first = versions.find(({ content }) => !isText(content)) ?? versions[0];
  const lead = isText(first.content) ? notebookFromText(first.content) : first.content;
  const side = ({ content, ...file }: Version): Side => ({
    ...file,
    text: isText(content) ? content : undefined,
    notebook: isText(content) && content !== first.content ? applyText(lead, content) : lead,
  });
  return [side(first), ...versions.filter((version) => version !== first).map(side)];
}

export function areInStep(sides: Sides): boolean {
  return sides.every(({ notebook }) => notebook === sides[0].notebook);
}

/** `preference` is `ipynb`, `text`, or a text twin's extension. */
export function isPreferred({ text, path }: Side, preference: string | undefined): boolean {
  if (preference === undefined) return false;
  return preference === "text" ? !!text : path.toLowerCase().endsWith(`.${preference.toLowerCase()}`);
}

/** Of files with the same time, a text counts as the newer: it is brought up to the notebook's time after a write. */
export function newest(sides: Sides): Side {
  return sides.reduce((best, side) => (side.modified >= best.modified ? side : best));
}
