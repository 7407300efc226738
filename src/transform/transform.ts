import { staledByTransforms } from "../decide/stale.ts";
import type { Notebook } from "../notebook/model.ts";
import { inFile } from "../notebook/problem.ts";
import { exitStatus, type Finding } from "../notebook/finding.ts";
import { guard } from "./guards.ts";
import type { TransformSettings } from "../config/transform-settings.ts";
import { strip } from "./strip.ts";
import type { Subject, Transformed } from "../twin/subject.ts";

/**
 * Pipes, formats, strips and checks, in that order. It writes none of the user's files, and returns the notebook that
 * it was given when nothing changed or a pipe failed.
 */
export async function transform(given: Notebook, subject: Subject, settings: TransformSettings): Promise<Transformed> {
  const { file } = subject;
  let notebook = given;
  const findings: (readonly Finding[])[] = [];
  const current = (): Subject => ({ ...subject, locate: hasSameLines(notebook, given) ? subject.locate : undefined });
  const send = async (command: string, role: "pipe" | "check"): Promise<Transformed> => {
    const pipes = await import("./pipes/send.ts");
    return pipes.send(notebook, command, role, current(), settings);
  };
  const format = async (): Promise<Transformed> => {
    const { formatNotebook } = await import("./fmt/format.ts");
    return formatNotebook(notebook, current(), settings.fmt_options);
  };

  for (const command of settings.pipe ?? []) {
    const piped = await send(command, "pipe");
    findings.push(piped.findings);
    if (exitStatus(piped) !== 0) return { notebook: given, findings: findings.flat() };
    notebook = piped.notebook;
  }
  if (notebook !== given) notebook = staledByTransforms(notebook, given);
  const formatted = settings.fmt ? await format() : { notebook, findings: [] };
  notebook = formatted.notebook;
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
