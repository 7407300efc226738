// Users' text inside Markdown, where it has to stay text.
import { printable, printableLine } from "../../system/printable.ts";

/** A fenced block that no line of the text can close. */
export function codeBlock(text: string, language: string): string {
  const fence = backticksAround(text, 3);
  return `${fence}${language.replace(/[^\w#+.-]/g, "")}\n${printable(text)}\n${fence}`;
}

export function codeSpan(text: string): string {
  const fence = backticksAround(text, 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + printableLine(text) + padding + fence;
}

function backticksAround(text: string, least: number): string {
  const runs = [...(text.match(/`+/g) ?? [])];
  return "`".repeat(runs.reduce((most, run) => Math.max(most, run.length + 1), least));
}
