import { sameInputs } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import { agrees, applyText, notebookFromText, type ParsedText } from "../twin/text-form.ts";
import { sameTyping } from "./places.ts";

export type Content = Notebook | ParsedText;

/** One existing file of a pair. */
export interface Version {
  readonly path: string;
  /** Its entry in the pairing, such as `ipynb` or `scripts//py`. It outlasts a rename. */
  readonly role: string;
  readonly modified: number;
  readonly stamp: string;
  readonly digest: string;
  readonly content: Content;
}

export interface Side extends Version {
  /** Undefined for the .ipynb. */
  readonly text: ParsedText | undefined;
  /** The file's inputs, with the first side's outputs. It is the very same object as the first side's if they agree. */
  readonly notebook: Notebook;
}

/** The .ipynb comes first, if there is one. */
export type Sides = readonly [Side, ...Side[]];

export function isText(content: Content): content is ParsedText {
  return "dialect" in content;
}

export function notebookOf(content: Content): Notebook {
  return isText(content) ? notebookFromText(content) : content;
}

/** A file's inputs as a descendant of `state`. A text takes from it all that it does not show. */
export function descendantOf(state: Notebook, content: Content): Notebook {
  return isText(content) ? applyText(state, content) : content;
}

export function readsAs(state: Notebook, content: Content | undefined): boolean {
  if (!content) return false;
  return isText(content) ? agrees(state, content) : sameTyping(state, content);
}

/** The state in which these files agree, if they do. The .ipynb comes first. */
export function agreedState([first, ...others]: readonly Content[]): Notebook | undefined {
  const lead = first && notebookOf(first);
  return lead && others.every((other) => readsAs(lead, other)) ? lead : undefined;
}

export function sidesOf([first, ...others]: readonly [Version, ...Version[]]): Sides {
  const lead = notebookOf(first.content);
  const sideOf = (version: Version, notebook: Notebook): Side => ({
    text: isText(version.content) ? version.content : undefined,
    notebook,
    ...version,
  });
  return [sideOf(first, lead), ...others.map((other) => sideOf(other, descendantOf(lead, other.content)))];
}

export function areInStep(sides: Sides): boolean {
  return sides.every(({ notebook }) => notebook === sides[0].notebook);
}

/** Whether the file needs no write to hold this notebook's inputs. */
export function holds(side: Side, notebook: Notebook): boolean {
  if (side.notebook === notebook) return true;
  return side.text ? agrees(notebook, side.text) : sameInputs(notebook, side.notebook);
}

/** `preference` is `ipynb`, `text`, or a text twin's ending. */
export function isPreferred({ text, path }: Side, preference: string | undefined): boolean {
  if (preference === undefined) return false;
  return preference === "text" ? !!text : path.toLowerCase().endsWith(`.${preference.toLowerCase()}`);
}

export function preferred(sides: Sides, preference: string | undefined): Sides | undefined {
  const [first, ...others] = sides.filter((side) => isPreferred(side, preference));
  return first && [first, ...others];
}

/** Of files with the same time, a text counts as the newer: it is brought up to the notebook's time after a write. */
export function newest(sides: Sides): Side {
  return sides.reduce((best, side) => (side.modified >= best.modified ? side : best));
}
