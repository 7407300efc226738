// `--pipe` and `--check`.
import path from "node:path";
import { stripVTControlCharacters } from "node:util";
import type { TransformSettings } from "../../config/transform-settings.ts";
import { languageNamed, languageOfExtension } from "../../formats/languages.ts";
import { findFormat } from "../../formats/registry.ts";
import { type FormatSpec, parseFormatSpec, resolveAuto } from "../../formats/spec.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Notebook } from "../../notebook/model.ts";
import { inFile, type Place, Problem } from "../../notebook/problem.ts";
import { runProgram } from "../../system/run-program.ts";
import { placeOf, type Subject, type Transformed } from "../../twin/subject.ts";
import { type Languages, languagesOf } from "../code/language.ts";
import { unknownLanguage } from "../messages.ts";
import { commandLine, isForPython, type Role } from "./command-line.ts";
import { ipynbInput, textInput } from "./document-input.ts";
import { commandFailed, emptyResult, resultRefused, timedOut, toolRemark } from "./messages.ts";
import { type Outcome, runCommand } from "./run-command.ts";
import { scriptInput } from "./script-input.ts";
import type { ToolInput } from "./tool-input.ts";
import { readToolReport } from "./tool-report.ts";

const DEFAULT_SECONDS = 300;
const REPORT_LINES = 10;

/** Sends the notebook through one command. If that fails, the notebook is as it was and a finding needs attention. */
export async function send(
  notebook: Notebook,
  text: string,
  role: Role,
  subject: Subject,
  { pipe_fmt = "auto:percent", command_timeout: seconds = DEFAULT_SECONDS }: TransformSettings,
): Promise<Transformed> {
  const { file } = subject;
  const languages = languagesOf(notebook, subject);
  const spec = inFile(file, () => parseFormatSpec(pipe_fmt));
  const isScript = spec.extension === ".auto" || (spec.name !== "marimo" && !!languageOfExtension(spec.extension));
  const takesPython = inFile(file, () => isForPython(text)) && (isScript || role === "pipe");
  if (languages.main === undefined && (isScript || takesPython)) return { notebook, findings: [unknownLanguage(file)] };
  // Black would take R's `x <- 1` for a comparison.
  const language = (isScript && languageOfExtension(spec.extension)?.name) || languages.main;
  if (takesPython && language !== "python") return { notebook, findings: [] };

  const input = inFile(file, () => inputFor(notebook, spec, subject, languages));
  const { content, extension } = input;
  const sentAs = file.slice(0, file.length - path.extname(file).length) + extension;
  const command = inFile(file, () => commandLine(text, role, sentAs));
  if (content === undefined) return { notebook, findings: [] };

  const outcome = await runCommand(command, { content, sentAs, seconds });
  const placeAt = (line: number): Place => {
    const spot = input.spotAt(line - 1);
    return spot ? placeOf(subject, spot) : { file };
  };
  const failed = (verdict: Finding): Transformed => {
    const { temporaryFile } = outcome;
    const report = stripVTControlCharacters(said(outcome, role)).replaceAll("\r\n", "\n");
    const { remarks, rest } = readToolReport(input.inUsersWords?.(report) ?? report, { file, temporaryFile, placeAt });
    const findings = remarks.map(({ place, message }) => ({ ...toolRemark(command.name, message), ...place }));
    return { notebook, findings: [...findings, { ...verdict, file, detail: rest || undefined }] };
  };
  if (outcome.failure === "timed-out") return failed(timedOut(command.name, seconds));
  if (outcome.failure) return failed(commandFailed(command.name, role, outcome.failure.reason));
  if (role === "check" || Buffer.compare(outcome.result, content) === 0) return { notebook, findings: [] };
  try {
    if (outcome.result.every((byte) => byte <= 0x20)) throw emptyResult();
    return { notebook: input.applyResult(outcome.result), findings: [] };
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return failed(resultRefused(command.name, error));
  }
}

/** The notebook in the format that `--pipe-fmt` names. */
function inputFor(notebook: Notebook, spec: FormatSpec, subject: Subject, languages: Languages): ToolInput {
  const usual = spec.extension === ".auto" ? languageNamed(languages.main ?? "")?.extensions[0] : undefined;
  const { name, extension } = resolveAuto({ ...spec, extension: usual ?? spec.extension }, notebook.metadata);
  if (extension.toLowerCase() === ".ipynb") return ipynbInput(notebook);
  const language = name === "marimo" ? undefined : languageOfExtension(extension);
  if (language)
    return scriptInput(notebook, { language, extension, marker: name === "light" ? "+" : "%%" }, languages, subject);
  const context = { extension, options: subject.formatOptions, runProgram };
  return textInput(notebook, { format: findFormat(extension, name), context });
}

/** A pipe's standard output is the notebook, unless the command complained there and nowhere else. */
function said({ stdout, stderr, temporaryFile, failure }: Outcome, role: Role): string {
  if (role === "check" || temporaryFile !== undefined) return `${stdout.trimEnd()}\n${stderr}`;
  if (stderr.trim() !== "") return stderr;
  return failure || stdout.split("\n", REPORT_LINES).length < REPORT_LINES ? stdout : "";
}
