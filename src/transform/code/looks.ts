// What a cell's own text says about its language.
import { logicalLines, withoutLiterals } from "./python-lines.ts";
import { bodyOf } from "./python.ts";

const anyOf = (...patterns: readonly RegExp[]): RegExp => new RegExp(patterns.map(({ source }) => source).join("|"));

const ONLY_PYTHON = anyOf(
  /^from [\w.]+ import |^import [\w.]+ as \w+$/,
  /^(?:async|def|class|for|while|if|elif|with|try|except)\b[^]*:$/,
  /^def \w+\([^()]*\) ?:/,
  /^%(?:matplotlib|load_ext|pip|conda|autoreload|pylab)\b/,
);
const IPYTHON_CELL_MAGIC = /^\s*%%(?:R|writefile|cython)\s/;

/** Python reads `x<-1` as a comparison, and `1->x` not at all. */
const R_ASSIGNMENT = /^[\w.$]+(?:\[[^\n]{0,200}\])?[ \t]*<<?-/;
const KEYWORDS =
  "and|as|assert|async|await|case|class|def|del|elif|else|except|for|from|global|if|import|in|is|lambda|match|" +
  "nonlocal|not|or|print|raise|return|type|while|with|yield";
const TWO_WORDS = new RegExp(`\\b(?!(?:${KEYWORDS})\\b)[A-Za-z_]\\w*[ \\t]+(?!(?:${KEYWORDS})\\b)[\\w"]`);
const NOT_PYTHON = anyOf(
  R_ASSIGNMENT,
  TWO_WORDS,
  /[$`]|&&|\|\||=>|%>%|\|>|\.\^|\w!\(|\)[ \t]*\{|^(?:end|fi|done)$|^@\w+ /,
  /\(\w+:\w+\)(?![ \t]*[:-])|^import \(|^[\w, ]{1,80}:=|\)\.$/,
  // These parse as Python, but are the daily words of R, Julia, MATLAB, JavaScript, Java and Wolfram.
  /(?:^|[=(,] ?)(?:library|require|install\.packages|data\.frame|c|println|disp|fprintf|console\.log)\(/,
  /^System\.out\.|^(?:Print|\w*Plot)\[|\b(?:TRUE|FALSE|NULL|true|false|null)\b/,
);
/** IPython would take these comments and shell commands for magics. */
const NOT_A_MAGIC = /^(?:\/[/*]|%%? |(?:cat|cd|clear|cp|echo|ls|mkdir|mv|rm)\b)/;

export function looksLike(source: string): "python" | "foreign" | "either" {
  if (IPYTHON_CELL_MAGIC.test(source)) return "python";
  if (bodyOf(source) === "foreign") return /^\s*%% /.test(source) ? "foreign" : "either";
  const lines = [...logicalLines(source)].map(({ start, end, magic }) => {
    const isMagic = magic === start;
    const text = isMagic ? source.slice(start, end) : withoutLiterals(source.slice(start, magic ?? end));
    return { text: text.trimEnd(), isMagic };
  });
  if (lines.some(({ text, isMagic }) => (isMagic ? NOT_A_MAGIC : NOT_PYTHON).test(text))) return "foreign";
  if (lines.some(({ text }) => ONLY_PYTHON.test(text))) return "python";
  // In IPython, only a cell's last line has a use for a closing semicolon.
  return lines.slice(0, -1).some(({ text }) => text.endsWith(";")) ? "foreign" : "either";
}

export function assignsAsR(source: string): boolean {
  if (!source.includes("<-")) return false;
  return [...logicalLines(source)].some(({ start, end }) => R_ASSIGNMENT.test(source.slice(start, end)));
}
