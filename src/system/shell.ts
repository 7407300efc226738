// Commands that the user is advised to paste.
import { IS_WINDOWS } from "./platform.ts";
import { printableLine } from "./printable.ts";

const LETTERS = "\\u00a1-\\u1fff\\u3001-\\ud7ff";
const PLAIN_IN_SH = new RegExp(`^[\\w./@+,:${LETTERS}-]+$`);
/** To PowerShell a comma makes a list, and `@` starts one. */
const PLAIN_ON_WINDOWS = `\\w./+:${LETTERS}-`;
/** What cmd.exe, PowerShell or Git Bash acts on even between double quotes. */
const ACTIVE_IN_QUOTES = /["`\u201c-\u201e]|[$!](?! |$)|%\w+%|\\(\\|$)/;
/** cmd.exe takes 8,191 characters. */
const LONGEST_WINDOWS_LINE = 8000;

/** A word that the shells of this system pass on unchanged. */
export const shellWord = IS_WINDOWS ? windowsWord : shWord;

/** For a POSIX shell. git gives its hooks and drivers to one on Windows too. */
export function shWord(text: string): string {
  if (PLAIN_IN_SH.test(text)) return text;
  if (printableLine(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  // Control characters must not reach the terminal, so printf makes them.
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text.replace(/[^\w./ ]/gu, (character) =>
    [...new TextEncoder().encode(character)].map(octal).join(""),
  );
  return `"$(printf '${escaped}')"`;
}

/**
 * For cmd.exe, PowerShell and Git Bash at once, since a hook cannot tell which one started git. A backtick or a double
 * quote has no spelling that all three take, and gets single quotes, which only cmd.exe keeps.
 */
export function windowsWord(text: string): string {
  if (printableLine(text) !== text) return shWord(text);
  if (new RegExp(`^[${PLAIN_ON_WINDOWS}]+$`).test(text)) return text;
  return ACTIVE_IN_QUOTES.test(text) ? (quotedInPlaces(text) ?? shWord(text)) : `"${text}"`;
}

/** `a"$"b`: a closing quote parts a sign from the name after it. PowerShell ends a word that starts with a quote at the next. */
function quotedInPlaces(text: string): string | undefined {
  const others = new RegExp(`[^${PLAIN_ON_WINDOWS}]+`, "g");
  const isPossible = text.search(others) !== 0 && !text.match(others)?.some((run) => ACTIVE_IN_QUOTES.test(run));
  return isPossible ? text.replace(others, '"$&"') : undefined;
}

/** A file as an argument of any program. */
export function fileWord(file: string): string {
  const needsLead = /^[-:]/.test(file) || (IS_WINDOWS && /^[^\w./]/.test(file) && ACTIVE_IN_QUOTES.test(file));
  return shellWord(needsLead ? `./${file}` : file);
}

/** A file as an argument of git, which would read `*`, `?` and `[` as a pattern. */
export function pathspecWord(file: string): string {
  return /[*?[\\]/.test(file) ? shellWord(`:(literal)${file}`) : fileWord(file);
}

/** A program's path as the first word. PowerShell takes a word that starts with a quote for text to print. */
export function programWord(file: string): string {
  return (IS_WINDOWS ? quotedInPlaces(file) : undefined) ?? fileWord(file);
}

/** Commands to run one after the other. The PowerShell that comes with Windows has no `&&`. */
export function inSequence(commands: readonly string[]): string {
  return commands.join(IS_WINDOWS ? "\n" : " && ");
}

/** The commands that make `folders`, each of which lies in the one before. cmd.exe would make one called `-p`. */
export function makingFolders(folders: readonly string[]): string[] {
  if (!IS_WINDOWS) return folders.slice(-1).map((folder) => `mkdir -p ${fileWord(folder)}`);
  // Its own commands take a bare `/` for the start of an option.
  return folders.map((folder) => `mkdir ${fileWord(folder).replace(/^[^"']*$/, '"$&"')}`);
}

/** The command with all these words, on as many lines as the shell needs. */
export function linesOf(
  command: string,
  words: readonly string[],
  longest = IS_WINDOWS ? LONGEST_WINDOWS_LINE : Infinity,
): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const hasRoom = lines.length > 0 && `${lines.at(-1)} ${word}`.length <= longest;
    lines.push(`${hasRoom ? lines.pop() : command} ${word}`);
  }
  return lines;
}
