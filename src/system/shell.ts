import { printableLine } from "./printable.ts";

/** A word that a POSIX shell passes on unchanged. */
export function shellWord(text: string): string {
  if (/^[\w./@+,:\u00a1-\u1fff\u3001-\ud7ff-]+$/.test(text)) return text;
  if (printableLine(text) === text) return `'${text.replaceAll("'", "'\\''")}'`;
  // Control characters must not reach the terminal, so printf makes them.
  const octal = (byte: number): string => `\\${byte.toString(8).padStart(3, "0")}`;
  const escaped = text.replace(/[^\w./ ]/gu, (character) =>
    [...new TextEncoder().encode(character)].map(octal).join(""),
  );
  return `"$(printf '${escaped}')"`;
}

/** A file as an argument of any program. */
export function fileWord(file: string): string {
  return shellWord(/^[-:]/.test(file) ? `./${file}` : file);
}

/** A file as an argument of git, which would read `*`, `?` and `[` as a pattern. */
export function pathspecWord(file: string): string {
  return /[*?[\\]/.test(file) ? shellWord(`:(literal)${file}`) : fileWord(file);
}
