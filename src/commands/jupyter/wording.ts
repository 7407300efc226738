import type { Wait } from "../../decide/facts.ts";
import type { Finding } from "../../notebook/finding.ts";
import { shownPath } from "../../system/shown-path.ts";

export function sentenceOf({ file, cell, line, message, advice }: Finding, cwd: string): string {
  const within = [cell && `cell ${cell}`, line && `line ${line}`].filter(Boolean).join(", ");
  const subject = file === undefined ? "nbpair:" : shownPath(file, cwd);
  return [subject, within && `(${within})`, `${message}.`, advice].filter(Boolean).join(" ");
}

/** That a twin was written is no news. */
export function noticesOf(findings: readonly Finding[], cwd: string): string[] {
  return findings.filter(({ severity }) => severity !== "info").map((finding) => sentenceOf(finding, cwd));
}

export const waiting = (file: string, { what }: Wait): Finding => ({
  kind: "waiting",
  severity: "warning",
  file,
  message: `is not synced yet: nbpair is waiting for ${what}`,
});

export const copied = (copy: string, cwd: string): string => `Your unsaved work is in ${shownPath(copy, cwd)}.`;
