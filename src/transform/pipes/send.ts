// `--pipe` and `--check`.
import path from "node:path";
import { languageOfExtension } from "../../formats/languages.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";
import { commandFailed, emptyResult, resultRefused, timedOut, toolRemark } from "./messages.ts";
import type { TransformSettings } from "../../config/transform-settings.ts";
import { placeOf, type Subject, type Transformed } from "../../twin/subject.ts";
import { type CommandLine, commandLine, type Role } from "./command-line.ts";
import { pack } from "./pack.ts";
import type { Parcel } from "./parcel.ts";
import { type Outcome, runCommand } from "./run-command.ts";
import { readToolReport } from "./tool-report.ts";

const DEFAULT_SECONDS = 300;

/** Sends the notebook through one command. There are findings only if it failed, and then the notebook is as it was. */
export async function send(
  notebook: Notebook,
  text: string,
  role: Role,
  subject: Subject,
  { pipe_fmt = "auto:percent", command_timeout: seconds = DEFAULT_SECONDS }: TransformSettings,
): Promise<Transformed> {
  const { file } = subject;
  const parcel = inFile(file, () => pack(notebook, pipe_fmt, subject));
  const sentAs = file.slice(0, file.length - path.extname(file).length) + parcel.extension;
  const command = inFile(file, () => commandLine(text, role, sentAs));
  const { content } = parcel;
  // Black would take R's `x <- 1` for a comparison.
  const isForeign = command.isForPython && (languageOfExtension(parcel.extension)?.name ?? "python") !== "python";
  if (content === undefined || isForeign) return { notebook, findings: [] };

  const outcome = await runCommand(command, { content, sentAs, seconds });
  const failed = (finding: Finding): Transformed => ({
    notebook,
    findings: explained({ ...finding, file }, command, said(outcome, role), { outcome, parcel, subject }),
  });
  if (outcome.failure === "timed-out") return failed(timedOut(command.name, seconds));
  if (outcome.failure) return failed(commandFailed(command.name, role, outcome.failure.reason));
  if (role === "check" || Buffer.compare(outcome.result, content) === 0) return { notebook, findings: [] };
  try {
    if (outcome.result.every((byte) => byte <= 0x20)) throw emptyResult();
    return { notebook: parcel.unpack(outcome.result), findings: [] };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return failed(resultRefused(command.name, error));
  }
}

const REPORT_LINES = 10;

/** A pipe's standard output is the notebook, unless the command complained there and nowhere else. */
function said({ stdout, stderr, temporaryFile, failure }: Outcome, role: Role): string {
  if (role === "check" || temporaryFile !== undefined) return `${stdout.trimEnd()}\n${stderr}`;
  if (stderr.trim() !== "") return stderr;
  return failure || stdout.split("\n", REPORT_LINES).length < REPORT_LINES ? stdout : "";
}

function explained(
  verdict: Finding,
  { name }: CommandLine,
  output: string,
  { outcome, parcel, subject }: { outcome: Outcome; parcel: Parcel; subject: Subject },
): Finding[] {
  const { file } = subject;
  const { remarks, rest } = readToolReport(output, {
    file,
    temporaryFile: outcome.temporaryFile,
    placeAt(line) {
      const spot = parcel.spotAt(line - 1);
      return spot ? placeOf(subject, spot) : { file };
    },
  });
  return [
    ...remarks.map(({ place, message }) => ({ ...toolRemark(name, message), ...place })),
    { ...verdict, detail: rest || undefined },
  ];
}
