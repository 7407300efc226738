import type { Notebook } from "../notebook/model.ts";
import { inFile } from "../notebook/problem.ts";
import { guard } from "./guards.ts";
import type { TransformSettings } from "./settings.ts";
import { strip } from "./strip.ts";
import type { Subject, Transformed } from "./subject.ts";

export type { Subject, Transformed };

/** Writes none of the user's files, and returns the notebook that it was given when nothing changed. */
export function transform(given: Notebook, subject: Subject, settings: TransformSettings): Promise<Transformed> {
  const notebook = settings.strip ? inFile(subject.file, () => strip(given, settings.strip_options)) : given;
  const findings = guard(notebook, settings.guards ?? {}).map((finding) => ({ ...finding, file: subject.file }));
  return Promise.resolve({ notebook, findings });
}
