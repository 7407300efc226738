import { isBlank } from "../lines.ts";
import { StringTracker } from "./strings.ts";

/** What the rest of a script starts with. It is worked out from the end, so that no line is looked at twice. */
export interface Outlook {
  readonly firstLine: string | undefined;
  /** Whether code comes before any two blank lines. */
  readonly code: boolean;
  /** Whether that code defines a function or a class. */
  readonly definition: boolean;
}

export const END_OF_TEXT: Outlook = { firstLine: undefined, code: false, definition: false };

const DEFINITION = /^(?:def|async|class) /;

const isDefinition = (line: string): boolean => line[0] !== "#" && DEFINITION.test(line);

export function outlookFrom(lines: readonly string[], beyond: Outlook): Outlook {
  if (lines.length === 0) return beyond;
  const gapAtEnd = isBlank(lines.at(-1)) && isBlank(beyond.firstLine);
  return {
    firstLine: lines[0],
    code: startsWithCode(lines) ?? (!gapAtEnd && beyond.code),
    definition: startsWithDefinition(lines) ?? (!gapAtEnd && beyond.definition),
  };
}

function startsWithCode(lines: readonly string[]): boolean | undefined {
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i]?.trimStart() ?? "";
    if (line === "" && isBlank(lines[i - 1])) return false;
    if (line !== "" && !line.startsWith("#")) return true;
  }
  return undefined;
}

function startsWithDefinition(lines: readonly string[]): boolean | undefined {
  let strings: StringTracker | undefined;
  for (let i = 0; i < lines.length; i++) {
    const line = lines[i] ?? "";
    if (strings?.inString) strings.read(line);
    else if (line[0] === "#") continue;
    else if (isBlank(line)) {
      if (isBlank(lines[i - 1])) return false;
    } else if ("@ )".includes(line.charAt(0))) (strings ??= new StringTracker("python")).read(line);
    else return DEFINITION.test(line);
  }
  return undefined;
}

function endsWithDefinition(lines: readonly string[]): boolean {
  if (!lines.some(isDefinition)) return false;
  const strings = new StringTracker("python");
  const code = lines.filter((line) => {
    const outside = !strings.inString;
    strings.read(line);
    return outside;
  });
  for (let i = code.length - 1; i >= 0; i--) {
    const line = code[i] ?? "";
    if (isBlank(line)) {
      if (isBlank(code[i + 1])) return false;
    } else if (!"# )".includes(line.charAt(0))) return DEFINITION.test(line);
  }
  return false;
}

/** How many blank lines go after `lines` when nothing says otherwise: in Python, two around a definition. */
export function usualGap(lines: readonly string[], next: Outlook, extension: string): number {
  if (next.firstLine === undefined) return 1;
  const last = lines.at(-1);
  if (last === undefined) return 0;
  if (extension !== ".py") return 1;
  if (endsWithDefinition(lines)) return next.code ? 2 : 1;
  return next.definition && !isBlank(last) && !last.startsWith("#") ? 2 : 1;
}
