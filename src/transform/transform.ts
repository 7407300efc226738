import type { Notebook } from "../notebook/model.ts";
import { inFile } from "../notebook/problem.ts";
import type { Finding } from "../notebook/finding.ts";
import { guard } from "./guards.ts";
import type { TransformSettings } from "../config/transform-settings.ts";
import { strip } from "./strip.ts";
import type { Subject, Transformed } from "../twin/subject.ts";

export type { Subject, Transformed };

/**
 * Pipes, formats, strips and checks, in that order. It writes none of the user's files, and returns the notebook that
 * it was given when nothing changed or a pipe failed.
 */
export async function transform(given: Notebook, subject: Subject, settings: TransformSettings): Promise<Transformed> {
  const { file } = subject;
  let notebook = given;
  const findings: (readonly Finding[])[] = [];
  const current = (): Subject => ({ ...subject, locate: hasSameLines(notebook, given) ? subject.locate : undefined });
  const send = async (command: string, role: "pipe" | "check"): Promise<Transformed> =>
    (await import("./pipes/send.ts")).send(notebook, command, role, current(), settings);

  for (const command of settings.pipe ?? []) {
    const piped = await send(command, "pipe");
    if (piped.findings.length > 0) return { notebook: given, findings: piped.findings };
    ({ notebook } = piped);
  }
  const formatted = settings.fmt
    ? await (await import("./fmt/format.ts")).formatNotebook(notebook, current(), settings.fmt_options)
    : { notebook, findings: [] };
  ({ notebook } = formatted);
  findings.push(formatted.findings);
  if (settings.strip) notebook = inFile(file, () => strip(notebook, settings.strip_options));

  findings.push(inFile(file, () => guard(notebook, settings.guards ?? {})).map((finding) => ({ ...finding, file })));
  for (const command of settings.check ?? []) findings.push((await send(command, "check")).findings);
  // One step may undo another's work.
  const isUndone = settings.pipe?.length && notebook.metadata === given.metadata && hasSameCells(notebook, given);
  return { ...formatted, notebook: isUndone ? given : notebook, findings: findings.flat() };
}

function hasSameLines({ cells }: Notebook, other: Notebook): boolean {
  return cells.length === other.cells.length && cells.every(({ source }, i) => source === other.cells[i]?.source);
}

function hasSameCells(notebook: Notebook, other: Notebook): boolean {
  const keys = ["type", "metadata", "executionCount", "outputs", "attachments"] as const;
  const isSame = notebook.cells.every((cell, i) => keys.every((key) => cell[key] === other.cells[i]?.[key]));
  return isSame && hasSameLines(notebook, other);
}
