// VS Code moves the file that the user named, and cannot be stopped. nbpair says beforehand where the twins belong, and
// VS Code moves those too, so that their tabs go along with all that is unsaved in them.
import fs from "node:fs";
import path from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import * as vscode from "vscode";
import type { Answer, Nbpair } from "./nbpair.ts";
import type { Syncer } from "./syncer.ts";

/** VS Code does not say when a move has failed. */
const LONGEST_MOVE_MS = 10_000;

interface Move {
  readonly from: string;
  readonly to: string;
}

export function moveTwinsAlong(nbpair: Nbpair, syncer: Syncer): vscode.Disposable {
  let isOwnMove = false;
  let onMoved: ((outcome: "moved") => void) | undefined;

  function carryBases(moves: readonly Move[]): void {
    for (const { file, baseOfUnsavedEdits: base } of syncer.tabs) {
      const move = moves.find(({ from }) => (file + path.sep).startsWith(from + path.sep));
      if (move && base !== undefined) syncer.movingBases.set(move.to + file.slice(move.from.length), base);
    }
  }

  async function move(moves: readonly Move[]): Promise<boolean> {
    carryBases(moves);
    const edit = new vscode.WorkspaceEdit();
    for (const { from, to } of moves) edit.renameFile(vscode.Uri.file(from), vscode.Uri.file(to));
    isOwnMove = true;
    try {
      return moves.length === 0 || (await vscode.workspace.applyEdit(edit));
    } finally {
      isOwnMove = false;
    }
  }

  /** All files of a pair move or none. A file that the user chose to replace cannot come back, so that move stands. */
  async function finish(named: Move, plan: Answer, replaces: boolean): Promise<void> {
    const { moves = [], relocation, failure, notices = [] } = plan;
    const isWhole = failure === undefined && (await move(moves.filter(({ from }) => fs.existsSync(from))));
    if (isWhole && relocation !== undefined) await nbpair.ask({ action: "moved", file: named.from, relocation });
    if (!isWhole && !replaces) await move([{ from: named.to, to: named.from }]);
    if (!isWhole) void vscode.window.showErrorMessage(failure ?? `The twins of ${named.from} could not be moved.`);
    for (const notice of notices) void vscode.window.showWarningMessage(notice);
  }

  /** No sync comes between the plan and the last move, since it would find half a pair. */
  async function accompany(moves: readonly Move[], onPlanned: () => void): Promise<void> {
    const plans = [];
    for (const named of moves) {
      const plan = await nbpair.ask({ action: "plan-move", file: named.from, to: named.to });
      plans.push({ named, plan, replaces: fs.existsSync(named.to) });
    }
    carryBases(moves);
    const moved = new Promise<"moved">((resolve) => (onMoved = resolve));
    onPlanned();
    if ((await Promise.race([moved, pause(LONGEST_MOVE_MS)])) !== "moved") return;
    for (const { named, plan, replaces } of plans) await finish(named, plan, replaces);
  }

  return vscode.Disposable.from(
    vscode.workspace.onWillRenameFiles((event) => {
      const files = event.files.filter(({ oldUri, newUri }) => oldUri.scheme === "file" && newUri.scheme === "file");
      if (isOwnMove || files.length === 0) return;
      const moves = files.map(({ oldUri, newUri }) => ({ from: oldUri.fsPath, to: newUri.fsPath }));
      event.waitUntil(new Promise<void>((go) => void syncer.inTurn(() => accompany(moves, go)).then(go)));
    }),
    vscode.workspace.onDidRenameFiles(() => onMoved?.("moved")),
  );
}
