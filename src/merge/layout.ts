// What a formatter changes in code, and what it leaves. The rules are Python's, and hold for most other languages too.

const STRING = String.raw`"""[^]*?"""|'''[^]*?'''|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const WORD = String.raw`[\p{L}\p{N}_]+`;
/** A magic or a shell command counts as it is typed. */
const COMMAND = String.raw`[!%]{1,2}[\w./].*`;
const TOKEN = new RegExp(String.raw`\\\n|\n[ \t]*(?:${COMMAND})?|${STRING}|#.*|${WORD}|[=!<>]=|\S`, "gu");

/** After these, brackets around the rest of a line only let it be wrapped. */
const WRAPS = new Set(["=", "return", "import", "if", "elif", "while"]);
const KEYWORDS = new Set([...WRAPS, "in", "is", "and", "or", "not", "else", "yield"]);

/** The same text for any two versions of some code that differ only in spaces, quotes, wrapping and trailing commas. */
export function withoutLayout(code: string): string {
  const text = code.replaceAll("\r\n", "\n").trim();
  if (text.startsWith("%%")) return text;
  const lines: string[] = [];
  const indents = [0];
  const outer: string[][] = [];
  let tokens: string[] = [];
  let indent = 0;

  const endLine = (): void => {
    if (tokens.length === 0) return;
    while (indent < (indents.at(-1) ?? 0)) indents.pop();
    if (indent > (indents.at(-1) ?? 0)) indents.push(indent);
    lines.push(`${indents.length} ${unwrapped(tokens).join(" ")}`);
    tokens = [];
  };
  for (const token of `\n${text}`.match(TOKEN) ?? []) {
    if (token.startsWith("\n")) {
      const command = token.trim();
      if (outer.length === 0) {
        endLine();
        indent = token.length - 1 - token.trimStart().length;
      }
      if (command !== "") tokens.push(command);
    } else if ("([{".includes(token)) {
      outer.push(tokens);
      tokens = [token];
    } else if (")]}".includes(token) && outer.length > 0) {
      const group = tokens;
      tokens = outer.pop() ?? [];
      tokens.push([...withoutTrailingComma(group, tokens.at(-1)), token].join(" "));
    } else if (token !== "\\\n") tokens.push(plainToken(token));
  }
  tokens = [...outer.flat(), ...tokens];
  endLine();
  return lines.join("\n");
}

function plainToken(token: string): string {
  if (token.startsWith("#")) return `#${token.slice(1).trim()}`;
  return token.length > 1 && token.startsWith("'")
    ? token.replace(/^'+|'+$/g, (quotes) => '"'.repeat(quotes.length))
    : token;
}

/** The comma stays in `(1,)` and in `table[1,]`, where it makes a tuple. */
function withoutTrailingComma(group: readonly string[], before = ""): readonly string[] {
  if (group.at(-1) !== ",") return group;
  const followsValue = /[\p{L}\p{N}_)\]]$/u.test(before) && (before === "import" || !KEYWORDS.has(before));
  const makesTuple = group.indexOf(",") === group.length - 1 && group[0] === (followsValue ? "[" : "(");
  return makesTuple ? group : group.slice(0, -1);
}

function unwrapped(line: readonly string[]): readonly string[] {
  const last = line.length - (line.at(-1) === ":" ? 2 : 1);
  const group = line[last] ?? "";
  return group.startsWith("(") && WRAPS.has(line[last - 1] ?? "") ? line.with(last, group.slice(2, -2)) : line;
}

/** A looser test, for a program that was run as a formatter. It may also sort lines, and respell strings and numbers. */
export function haveSameWords(a: string, b: string): boolean {
  const wordsOf = (code: string): string => {
    const words = code.toLowerCase().match(/[\p{L}_]+|[1-9]\d*|[-+*/%<>=!&|^~]/gu) ?? [];
    return [...new Set(words)].sort().join(" ");
  };
  return a === b || wordsOf(a) === wordsOf(b);
}
