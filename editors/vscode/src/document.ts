import type * as vscode from "vscode";
import type { Answer } from "./nbpair.ts";

/** What a notebook's tab and a text's tab have in common. */
export interface Document {
  readonly view: "notebook" | "text";
  readonly source: vscode.NotebookDocument | vscode.TextDocument;
  /** Undefined if VS Code does not say. */
  readonly isDirty: boolean | undefined;
  /** When it is worth making the tab dirty, to keep VS Code from reloading it. A sync is one of the extension's own. */
  readonly staysDirty: "always" | "for any write" | "for a sync" | "never";
  /** It is cheap to take. */
  snapshot(): Snapshot;
  /** Makes the tab dirty and changes nothing in it. VS Code reloads only clean tabs. */
  makeDirty(): Promise<void>;
}

/** A document as it was at one moment. */
export interface Snapshot {
  readonly version: number;
  /** As requests carry it. */
  print(): Promise<string>;
  /** Whether a file with this content holds what was typed. */
  isIn(content: string): boolean;
  /** Whether this may be a file that is just being written with it. */
  mayStartWith(content: string): boolean;
  /** Edits the document in place, unless the user has changed the same part of it since. */
  editInto(content: string, answer: Answer): Promise<"edited" | "overtaken">;
}
