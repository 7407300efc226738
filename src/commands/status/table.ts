import type { FileStatus, PairStatus } from "./status.ts";
import { shownPath } from "../../system/shown-path.ts";
import { table } from "../../terminal/table.ts";
import { printableLine } from "../../system/printable.ts";

const WORDS: Partial<Record<PairStatus["state"], string>> = {
  "in-step": "in step",
  diverged: "edits to merge",
  missing: "twin missing",
  unreadable: "unreadable",
  conflict: "conflict",
  "no-base": "differ, no base",
  "rolled-back": "an edit was lost",
  "two-bases": "differ, two bases",
  emptied: "a file is empty",
  markers: "conflict markers",
  trap: "the text is malformed",
  "unsynced-edit": "unsynced edit",
};

export function statusTable(pairs: readonly PairStatus[], cwd: string): string {
  const name = ({ file }: FileStatus): string => printableLine(shownPath(file, cwd));
  const described = (file: FileStatus): string => {
    const notes = [
      file.state === "missing" && "missing",
      file.git === "ignored" && "ignored",
      file.git === "untracked" && file.state !== "missing" && "untracked",
    ];
    return name(file) + (notes.some(Boolean) ? ` (${notes.filter(Boolean).join(", ")})` : "");
  };
  const rows = pairs.map(({ state, files, stale }) => {
    const ahead = files.filter((file) => file.state === "current").map(name);
    const word =
      state === "ahead" ? `${ahead.join(" and ")} ${ahead.length > 1 ? "are" : "is"} ahead` : (WORDS[state] ?? state);
    const outputs = stale.length === 0 ? "" : `, ${stale.length} stale ${stale.length > 1 ? "cells" : "cell"}`;
    return [files.slice(0, 1).map(described).join(), files.slice(1).map(described).join(", "), word + outputs];
  });
  return rows.length === 0 ? "No paired notebooks here.\n" : table([["Notebook", "Twins", "State"], ...rows]);
}
