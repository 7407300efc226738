import type { Finding, Outcome, Severity } from "../notebook/finding.ts";
import { Outlet } from "./outlet.ts";
import { linesOf, pathspecWord } from "../system/shell.ts";
import { shownPath } from "../system/shown-path.ts";
import { printable, printableLine } from "../system/printable.ts";
import { type Colour, type Paint, paintedLines, paintFor } from "./colour.ts";

const JSON_VERSION = 1;
const WIDEST_COLUMN = 48;
const COLOUR_OF: Record<Severity, Colour> = { info: "green", warning: "yellow", attention: "yellow", error: "red" };

export type Style = "full" | "quiet" | "json" | "json-lines";

export function print(outcome: Outcome, cwd: string, style: Style): void {
  const { output, text, toAdd = [], toRemove = [], addFlags = [] } = outcome;
  const isSilent = output === undefined && !text && outcome.findings.length === 0;
  if (isSilent && style !== "json") return;
  const [stdout, stderr] = [Outlet.of("stdout"), Outlet.of("stderr")];
  const report = output === undefined ? stdout : stderr;
  if (output !== undefined) stdout.send(stdout.isTTY ? printable(Buffer.from(output).toString()) : output);
  if (style === "json") return report.send(asJson(outcome, cwd));
  if (style === "json-lines") return sendLines(report, asJsonLines(outcome, cwd));

  const findings = outcome.findings.filter(({ severity }) => style === "full" || severity !== "info");
  const isFailure = ({ severity }: Finding): boolean => severity === "error" || severity === "warning";
  const paint = paintFor(report);
  const news = findings.filter((finding) => !isFailure(finding));
  sendLines(report, [...(text ? paintedLines(text, paint) : []), ...describe(news, cwd, paint)]);
  sendLines(stderr, describe(findings.filter(isFailure), cwd, paintFor(stderr)));

  const git = (command: string, files: readonly string[]): string[] =>
    linesOf(
      `  git ${command}`,
      files.map((file) => pathspecWord(shownPath(file, cwd))),
    );
  const commands = [...git(["add", ...addFlags].join(" "), toAdd), ...git("rm", toRemove)];
  if (commands.length > 0)
    sendLines(report, ["", "Review the changes, then stage them and commit again:", ...commands]);
}

function describe(findings: readonly Finding[], cwd: string, paint: Paint): string[] {
  const places = findings.map((finding) => printableLine(placeOf(finding, cwd)));
  const width = places.reduce((widest, { length }) => (length > WIDEST_COLUMN ? widest : Math.max(widest, length)), 0);
  return findings.flatMap(({ severity, message, detail, advice }, i) => {
    const place = places[i] ?? "";
    const gap = " ".repeat(2 + Math.max(0, width - place.length));
    // Advice that holds for a run of findings is given once, after the last.
    const isRepeated = findings[i + 1]?.advice === advice;
    return [
      `${paint(COLOUR_OF[severity], place)}${gap}${severity === "warning" ? "warning: " : ""}${printableLine(message)}`,
      ...(detail ? paintedLines(detail, paint).map((line) => `    ${line}`.trimEnd()) : []),
      ...(advice && !isRepeated ? paintedLines(advice, paint).map((line) => `  ${line}`) : []),
    ];
  });
}

function placeOf({ file, cell, line }: Finding, cwd: string): string {
  const parts = [file === undefined ? "nbpair" : shownPath(file, cwd), cell && `cell ${cell}`, line];
  return parts.filter(Boolean).join(":");
}

function asJson({ findings, toAdd = [], toRemove = [], data }: Outcome, cwd: string): string {
  const shown = (file: string): string => shownPath(file, cwd);
  const report = {
    version: JSON_VERSION,
    ...data,
    findings: findings.map((finding) => ({ ...finding, file: finding.file && shown(finding.file) })),
    toAdd: toAdd.map(shown),
    toRemove: toRemove.map(shown),
  };
  return `${harmless(JSON.stringify(report, null, 2))}\n`;
}

function asJsonLines({ findings }: Outcome, cwd: string): string[] {
  return findings.map(({ file, ...finding }) =>
    harmless(JSON.stringify({ version: JSON_VERSION, ...finding, file: file && shownPath(file, cwd) })),
  );
}

/** JSON leaves some characters as they are that a terminal would act on. */
function harmless(json: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape);
}

function sendLines(outlet: Outlet, lines: readonly string[]): void {
  if (lines.length > 0) outlet.send(`${lines.join("\n")}\n`);
}
