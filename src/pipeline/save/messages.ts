import type { Finding } from "../../notebook/finding.ts";
import { fileWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";

export const vanished = (twin: string, file: string, cwd: string): Finding => ({
  kind: "left-over",
  severity: "warning",
  file,
  message: `has lost its twin ${shownPath(twin, cwd)}, which a save does not make again`,
  advice: `Move that file into place, or write it anew: nbpair sync ${fileWord(shownPath(file, cwd))}`,
});

export const committedApart = (behind: string, file: string, cwd: string): Finding => ({
  kind: "committed-apart",
  severity: "warning",
  file: behind,
  message: "is out of step in the commit that is checked out, and was left so",
  advice: `The next save syncs the pair. To do it now: nbpair sync ${fileWord(shownPath(file, cwd))}`,
});

export const leftUndone = (file: string, cwd: string): Finding => ({
  kind: "undone",
  severity: "warning",
  file,
  message: "is out of step with its twin since an undo, and was left so",
  advice: `The next save syncs the pair. To do it now: nbpair sync ${fileWord(shownPath(file, cwd))}`,
});
