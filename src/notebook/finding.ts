import { type Place, Problem } from "./problem.ts";

/** `attention` makes the exit status 1, and `error` makes it 2. */
export type Severity = "info" | "warning" | "attention" | "error";

/** One thing that a run has to say. `file` is absolute here, and shown relative to the current folder. */
export interface Finding extends Place {
  /** A stable word for programs that read `--json`, such as `updated` or `conflict`. */
  readonly kind: string;
  readonly severity: Severity;
  /** What happened. It follows the file's name, so it starts in lower case and has no full stop. */
  readonly message: string;
  /** What to do next, as a sentence. */
  readonly advice?: string | undefined;
  /** Lines shown below the message: a diff, or what a tool printed. */
  readonly detail?: string | undefined;
}

export interface Report {
  readonly findings: readonly Finding[];
  /** Files that the user should stage. */
  readonly toAdd?: readonly string[];
  /** Files that the user should remove from git. */
  readonly toRemove?: readonly string[];
  /** What `git add` needs in order to take `toAdd`. */
  readonly addFlags?: readonly ("--sparse" | "--force")[];
}

/** What a command leaves to be printed. */
export interface Outcome extends Report {
  /** The command's product, such as a converted file. It goes to standard output as it is, and findings to standard error. */
  readonly output?: string | Uint8Array | undefined;
  /** A table or a diff for people. Control characters are escaped, and lines are coloured if it is a diff. */
  readonly text?: string | undefined;
  /** What `--json` shows in place of `text`, beside the findings. */
  readonly data?: Readonly<Record<string, unknown>> | undefined;
  /** In place of the exit status that the findings give. */
  readonly status?: number | undefined;
}

/** A file that cannot be read is met once for each of its twins, and is reported once. */
export function combined(reports: readonly Report[]): Report {
  const findings = new Map(reports.flatMap((report) => report.findings).map((each) => [JSON.stringify(each), each]));
  const all = (key: "toAdd" | "toRemove"): string[] => [...new Set(reports.flatMap((report) => report[key] ?? []))];
  return { findings: [...findings.values()], toAdd: all("toAdd"), toRemove: all("toRemove") };
}

export function exitStatus({ findings }: Report): 0 | 1 | 2 {
  if (findings.some(({ severity }) => severity === "error")) return 2;
  return findings.some(({ severity }) => severity === "attention") ? 1 : 0;
}

/** Turns a `Problem` into a finding on its own file, or else on `file`. Any other error is thrown on. */
export function findingOf(error: unknown, file?: string): Finding {
  if (!(error instanceof Problem)) throw error;
  const { message, advice, place } = error;
  return { kind: "error", severity: "error", ...place, file: place.file ?? file, message, advice };
}
