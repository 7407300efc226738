import { sameInputs } from "../merge/changes.ts";
import type { Notebook } from "../notebook/model.ts";
import type { Problem } from "../notebook/problem.ts";
import { agrees, applyText, notebookFromText, type ParsedText } from "../twin/text-form.ts";
import { sameTyping } from "./typing.ts";

export type Content = Notebook | ParsedText;

/** What tells one version of a file on disk from another. It is evidence, and never stands in for content. */
export interface Sighting {
  /** Changes when the file is written or touched. */
  readonly stamp: string;
  /** Changes when its bytes do. */
  readonly digest: string;
  /** Changes when it is replaced by a new file, which is how git and some editors write. Not every disk knows it. */
  readonly birth?: string | undefined;
}

/** What git notes of a file whenever it writes it, stages it or finds it equal to its blob. */
export interface Cached {
  readonly stamp: string;
  readonly blob: string;
  /** `current`: the file still has those times. `zeroed`: `git stash pop` or `git reset` has wiped them. */
  readonly times: "current" | "earlier" | "zeroed";
  /** When the file had last been written, in milliseconds. */
  readonly changed: number;
  /** Whether it is known that no new file has taken its place since. */
  readonly isSameFile: boolean;
}

/** How the stamp of zeroed times starts. */
export const ZEROED = "zeroed ";

export interface InGit {
  /** The blobs that the index and HEAD hold. */
  readonly index?: string | undefined;
  readonly head?: string | undefined;
  /** At 1, 2 and 3: the base, ours and theirs of a file that is unmerged, or was before it was marked as resolved. */
  readonly stages?: readonly (string | undefined)[] | undefined;
  readonly cached?: Cached | undefined;
}

/** One file of a pair, whether or not it exists. */
export interface FileFacts {
  readonly path: string;
  /** Its entry in the pairing, such as `ipynb` or `scripts//py`. It outlasts a rename. */
  readonly role: string;
  readonly kind: "ipynb" | "text with outputs" | "text";
  readonly onDisk: (Sighting & { readonly modified: number }) | undefined;
  /** Undefined if the file is missing, or cannot be read. */
  readonly content: Content | undefined;
  /** Why it cannot be read, and whether git's conflict markers are in its bytes. */
  readonly trouble?: { readonly problem: Problem; readonly hasMarkers: boolean } | undefined;
  /** Where the content of a file that is not on disk comes from: a sparse checkout's index, or the file's former name. */
  readonly readFrom?: "index" | "former name" | undefined;
  readonly inGit: InGit;
}

/** A file that has content. */
export interface Side extends FileFacts {
  readonly content: Content;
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

/** Undefined if none of the files has content. */
export function sidesOf(files: readonly FileFacts[]): Sides | undefined {
  const sides: Side[] = [];
  for (const file of files) {
    const { content } = file;
    if (!content) continue;
    const notebook = sides[0] ? descendantOf(sides[0].notebook, content) : notebookOf(content);
    sides.push({ ...file, content, text: isText(content) ? content : undefined, notebook });
  }
  const [lead, ...others] = sides;
  return lead && [lead, ...others];
}

export function isTracked({ inGit }: FileFacts): boolean {
  return inGit.index !== undefined || inGit.stages !== undefined;
}

/** Whether the index differs from HEAD. */
export function isStaged({ inGit }: FileFacts): boolean {
  return inGit.index !== inGit.head;
}

/** The blobs that the index or HEAD holds of these files. */
export function blobsOf(files: readonly FileFacts[], where: "index" | "head"): Readonly<Record<string, string>> {
  return Object.fromEntries(files.flatMap(({ role, inGit }) => (inGit[where] ? [[role, inGit[where]]] : [])));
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
  const timeOf = ({ onDisk }: Side): number => onDisk?.modified ?? 0;
  return sides.reduce((best, side) => (timeOf(side) >= timeOf(best) ? side : best));
}
