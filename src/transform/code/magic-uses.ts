// A linter cannot see that `%timeit np.sum(x)` uses `np`, and its fix would remove the import.
import { logicalLines } from "./python-lines.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** What IPython expands in a shell command. */
const EXPANDED = /\{[^{}]*\}|\$\w+/g;

/** The names that cells import at their top level, never delete, and mention in a magic. */
export function importsUsedByMagics(sources: readonly string[]): string[] {
  const imported = new Set<string>();
  const mentioned = new Set<string>();
  const deleted = new Set<string>();
  const add = (names: Set<string>, text: string): void => text.match(NAME)?.forEach((name) => names.add(name));
  for (const source of sources) {
    for (const { start, end, magic, indented } of logicalLines(source)) {
      const text = source.slice(magic ?? start, end);
      if (magic !== undefined) add(mentioned, pythonIn(text));
      else if (/^del\b/.test(text)) add(deleted, text);
      else if (!indented && /^(?:import|from)\s/.test(text)) for (const name of boundBy(text)) imported.add(name);
    }
  }
  return [...imported].filter((name) => mentioned.has(name) && !deleted.has(name));
}

function pythonIn(magic: string): string {
  const isShell = /^(?:!|%(?:pip|conda|mamba|uv|sx|system)\b)/.test(magic);
  return isShell ? (magic.match(EXPANDED) ?? []).join(" ") : magic.replace(/^%+\w+/, "");
}

function boundBy(statement: string): string[] {
  const [first = ""] = statement.replace(/#.*/g, "").split(";", 1);
  const list = first.slice(first.search(/\bimport\b/) + "import".length);
  return list.split(",").flatMap((item) => {
    const words: string[] = item.match(NAME) ?? [];
    return (words.includes("as") ? words.at(-1) : words[0]) ?? [];
  });
}
