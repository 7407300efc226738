import * as vscode from "vscode";
import { hunks } from "../../../src/merge/sequence-diff.ts";
import type { Document, Snapshot } from "./document.ts";

const { LF, CRLF } = vscode.EndOfLine;

export class TextDocument implements Document {
  readonly view = "text";
  readonly staysDirty = "never";
  readonly source: vscode.TextDocument;

  constructor(source: vscode.TextDocument) {
    this.source = source;
  }

  get isDirty(): boolean {
    return this.source.isDirty;
  }

  snapshot(): Snapshot {
    const { source } = this;
    const [version, text] = [source.version, textOf(source)];
    return {
      version,
      print: () => Promise.resolve(text),
      isIn: (content) => content.replaceAll("\r\n", "\n") === text,
      mayStartWith: (content) => text.startsWith(content.replaceAll("\r\n", "\n")),
      async editInto(next) {
        const isEdited = source.version === version && (await apply(source, textEdits(source, next)));
        return isEdited ? "edited" : "overtaken";
      },
    };
  }

  /** Changing the line ends and changing them back is the one edit that cannot get in the way of typing. */
  async makeDirty(): Promise<void> {
    const { source } = this;
    const { eol } = source;
    await apply(source, [vscode.TextEdit.setEndOfLine(eol === LF ? CRLF : LF)]);
    while (source.eol !== eol && !source.isClosed) await apply(source, [vscode.TextEdit.setEndOfLine(eol)]);
  }
}

/** VS Code refuses the edits if the user has typed in the document while they were on their way. */
function apply({ uri }: vscode.TextDocument, edits: vscode.TextEdit[]): Thenable<boolean> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(uri, edits);
  return vscode.workspace.applyEdit(edit);
}

export function textOf(document: vscode.TextDocument): string {
  return document.getText().replaceAll("\r\n", "\n");
}

/** Only the lines that differ are replaced, so that a cursor in any other stays where it is. */
export function textEdits(document: vscode.TextDocument, next: string): vscode.TextEdit[] {
  const [before, after] = [linesOf(textOf(document)), linesOf(next)];
  const startOf = (line: number): vscode.Position => document.validatePosition(new vscode.Position(line, 0));
  return hunks(before, after).map(({ aStart, aEnd, bStart, bEnd }) =>
    vscode.TextEdit.replace(new vscode.Range(startOf(aStart), startOf(aEnd)), after.slice(bStart, bEnd).join("")),
  );
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}
