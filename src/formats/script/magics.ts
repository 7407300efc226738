import { CELL_LANGUAGES, type Language, languageNamed } from "../languages.ts";
import { afterCommentSigns, indentOf, sourceLines, uncommented } from "../lines.ts";
import { StringTracker } from "./strings.ts";

export interface MagicRules {
  readonly language: string | undefined;
  /** With `marked`, only the magics that end in `# escape` are commented out. */
  readonly scope: "all" | "marked";
  /** `name?` asks for help only in what is surely code; elsewhere it may be a question. */
  readonly within: "code" | "anything";
}

const PERCENT = /^%{1,3}[a-zA-Z]/;
const OPENINGS = { ipython: PERCENT, percent: PERCENT, evcxr: /^:[a-zA-Z]/, dotnet: /^#![a-zA-Z]/ };
const GONB = /^(?:!\*?|%{1,3})[a-zA-Z]/;
const HELP_OR_SHELL = /^[?!]\s*[A-Za-z.~$\\/{}]/;
const ASSIGNMENT = /^[a-zA-Z_][\w$]*\s*=\s*(?:%{1,3}|!)[a-zA-Z]/;
const BARE_COMMAND = /^(?:cat|cd|cp|mv|rm|rmdir|mkdir|copy|ddir|echo|ls|ldir|ren)(?:$|\s$|\s[^=,])/;

/** Of those, the ones that delete, move or overwrite, and any that redirects or may go on to a second command. */
const HARMFUL = /^(?:cp|mv|rm|rmdir|copy|ren)\b|[>|;&`]|\$\(|\\\s*$/;
const COMMAND_IN_SOURCE = new RegExp(BARE_COMMAND, "m");

/** Every line that `isMagic` accepts from IPython shows one of these, and most cells show none. */
const IPYTHON_SIGN = /[%!?]/;
const COMMAND_SIGN = /^[\s#]*(?:cat|cd|cp|mv|rm|rmdir|mkdir|copy|ddir|echo|ls|ldir|ren)(?:$|\s)/;
const mayBeMagic = (line: string): boolean => IPYTHON_SIGN.test(line) || COMMAND_SIGN.test(line);

/** A magic counts as one however often it is commented out, so that a comment which looks like one comes back. */
function isMagic(line: string, { magics, comment }: Language, { scope, within }: MagicRules): boolean {
  if (magics === "none") return false;
  const mayIndent = magics === "ipython" || magics === "percent";
  const trimmed = line.trimStart();
  const bare = afterCommentSigns(mayIndent ? trimmed : line, comment.prefix);
  if ((magics === "gonb" ? GONB : OPENINGS[magics]).test(bare)) {
    if (hasRemark(bare, comment.prefix, "escape")) return true;
    return scope === "all" && !hasRemark(bare, comment.prefix, "noescape");
  }
  if (scope !== "all" || magics !== "ipython") return false;
  if (HELP_OR_SHELL.test(bare.trimStart())) return true;
  const unindented = trimmed.length === line.length ? bare : line;
  if (ASSIGNMENT.test(unindented.trimStart()) || BARE_COMMAND.test(unindented)) return true;
  return within === "code" && isQuestion(trimmed);
}

function hasRemark(line: string, prefix: string, word: string): boolean {
  if (!line.includes(word)) return false;
  return line.split(prefix).some((part, i) => i > 0 && part.trimStart().startsWith(word));
}

function isQuestion(line: string): boolean {
  const trimmed = line.trimEnd();
  if (!trimmed.endsWith("?")) return false;
  let at = 0;
  while (trimmed.startsWith("# ", at)) at += 2;
  return !/\s/.test(trimmed.slice(at));
}

/** Undefined leaves the line as it is, and as no magic. */
type Rewrite = (
  line: string,
  indent: string,
  prefix: string,
  at: { index: number; isContinued: boolean },
) => string | undefined;

function rewriteMagics(lines: readonly string[], rules: MagicRules, rewrite: Rewrite): string[] {
  const language = languageNamed(rules.language ?? "");
  if (language === undefined || language.name !== rules.language) return [...lines];
  if (language.magics === "ipython" && !lines.some(mayBeMagic)) return [...lines];
  const strings = new StringTracker(language.name);
  let continued = false;
  return lines.map((line, index) => {
    let result: string | undefined;
    if (!strings.inString && (continued || isMagic(line, language, rules))) {
      const indent = continued ? "" : indentOf(line);
      result = rewrite(line.slice(indent.length), indent, language.comment.prefix, { index, isContinued: continued });
      continued = result !== undefined && language.magics === "ipython" && line.trimEnd().endsWith("\\");
    }
    strings.read(line);
    return result ?? line;
  });
}

export function commentMagics(lines: readonly string[], rules: MagicRules): string[] {
  return rewriteMagics(lines, rules, (line, indent, prefix) => `${indent}${prefix} ${line}`);
}

/** `isCommand` is asked about each comment, such as `# ls data`, that would be a shell command with no `!` to show it. */
export function uncommentMagics(
  lines: readonly string[],
  rules: MagicRules,
  isCommand: (index: number, command: string) => boolean,
): string[] {
  return rewriteMagics(lines, rules, (line, indent, prefix, { index, isContinued }) => {
    const bare = uncommented(line, { prefix, suffix: "" });
    const isInDoubt = !isContinued && bare !== line && rules.language === "python" && BARE_COMMAND.test(bare);
    return isInDoubt && !isCommand(index, bare) ? undefined : indent + bare;
  });
}

export const isHarmful = (command: string): boolean => HARMFUL.test(command);

/** The lines of a cell of Python, such as `rm old.csv`, that a text spells as it does a remark. */
export function harmfulCommandsIn(source: string): string[] {
  if (!COMMAND_IN_SOURCE.test(source)) return [];
  const magic = /^%%(\S+)/.exec(source)?.[1] ?? "python";
  if (magic !== "python" && CELL_LANGUAGES.has(magic)) return [];
  const lines = sourceLines(source, "code");
  const written = commentMagics(lines, { language: "python", scope: "all", within: "code" });
  return lines.filter((line, at) => line !== written[at] && BARE_COMMAND.test(line) && isHarmful(line));
}

export function isMagicLine(line: string, rules: MagicRules): boolean {
  const language = languageNamed(rules.language ?? "");
  return language !== undefined && isMagic(line, language, rules);
}

/** Whether a line such as `name?` would be a magic if the lines were surely code. */
export function asksForHelp(lines: readonly string[], language: string | undefined): boolean {
  if (!lines.some((line) => line.includes("?"))) return false;
  const inCode = commentMagics(lines, { language, scope: "all", within: "code" });
  return commentMagics(lines, { language, scope: "all", within: "anything" }).some((line, at) => line !== inCode[at]);
}

// In GoNB, a line `%%` starts the main function. In a script it would be neither Go nor, commented out, a comment.
export const escapeGoMain = (line: string): string => line.replace(/^((?:\/\/ ?)*)(?=%%\s*$|%%\s+-)/, "$1//gonb:");
export const unescapeGoMain = (line: string): string => line.replace(/^((?:\/\/ ?)*)\/\/gonb:(?=%%)/, "$1");
