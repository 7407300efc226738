// Cuts an IPython cell into logical lines, and tells its magics from its Python.

/** Offsets into the cell. `start` is past the indent, and `end` is past the last character that is not a comment. */
export interface LogicalLine {
  readonly start: number;
  readonly end: number;
  readonly indented: boolean;
  /** Where IPython's own syntax starts: at `start`, or after the `=` of `files = !ls`. It runs to `end`. */
  readonly magic?: number | undefined;
}

const ESCAPES = "%!?,;/";
const AUTOMAGICS = new Set(
  `alias autoreload cat cd clear conda config copy cp ddir echo env history ldir less ll load load_ext ls lsmagic mamba man
  matplotlib mkdir more mv pip popd prun pushd pwd pylab reload_ext ren reset rm rmdir run set_env store time timeit
  unload_ext uv who whos`.split(/\s+/),
);
/** `ls -la` and `cd /tmp` are valid Python too, and a formatter would put spaces in them. */
const COMMAND = /([a-z_]{2,10})[ \t]+(?:[-/][^\s=]|\.[./]|(?!(?:and|or|not|in|is|if)\b)[\w"'~$])/y;
const LONE_COMMAND = /(?:ls|pwd|cd)[ \t]*(?:\n|$)/y;
/** A run of code with nothing in it to look at, less the spaces that end it. */
const PLAIN = /[^=#"'\\()[\]{}\n]*[^=#"'\\()[\]{}\s]/y;
const ASSIGNED_MAGIC = /=[ \t]*(?=[%!][^=])/y;

export function* logicalLines(source: string): Generator<LogicalLine> {
  for (let at = 0; at < source.length;) {
    let start = at;
    while (source[start] === " " || source[start] === "\t" || source[start] === "\f") start++;
    const first = source[start];
    if (first === undefined || first === "\n" || first === "#") {
      at = lineEnd(source, start) + 1;
      continue;
    }
    const isMagic = ESCAPES.includes(first) || isAutomagic(source, start);
    const { end, magic } = isMagic ? magicFrom(source, start) : statementFrom(source, start);
    yield { start, end, magic, indented: start > at };
    at = lineEnd(source, end) + 1;
  }
}

export function lineEnd(source: string, from: number): number {
  const end = source.indexOf("\n", from);
  return end < 0 ? source.length : end;
}

function matchAt(pattern: RegExp, source: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(source);
}

function isAutomagic(source: string, start: number): boolean {
  return AUTOMAGICS.has(matchAt(COMMAND, source, start)?.[1] ?? "") || matchAt(LONE_COMMAND, source, start) !== null;
}

type Extent = Pick<LogicalLine, "end" | "magic">;

function magicFrom(source: string, magic: number): Extent {
  let end = lineEnd(source, magic);
  while (source[end - 1] === "\\" && end + 1 < source.length) end = lineEnd(source, end + 1);
  return { end, magic };
}

function statementFrom(source: string, start: number): Extent {
  let depth = 0;
  let end = start;
  for (let at = start; at < source.length && (depth > 0 || source[at] !== "\n");) {
    const char = source.charAt(at);
    const assignment = char === "=" && depth === 0 ? matchAt(ASSIGNED_MAGIC, source, at) : null;
    if (assignment) return magicFrom(source, at + assignment[0].length);
    if (char === "#") at = lineEnd(source, at);
    else if (char === '"' || char === "'") {
      at = stringEnd(source, at, 0);
      end = at;
    } else if (char === "\\") at += 2;
    else if (" \t\f\n".includes(char)) at++;
    else {
      if ("([{".includes(char)) depth++;
      else if (")]}".includes(char)) depth = Math.max(0, depth - 1);
      PLAIN.lastIndex = at + 1;
      at = PLAIN.test(source) ? PLAIN.lastIndex : at + 1;
      end = at;
    }
  }
  return source[end - 1] === "?" ? { end: lineEnd(source, end), magic: start } : { end };
}

/** The code without its comments, and with `""` for each string. */
export function withoutLiterals(code: string): string {
  const opening = /["'#]/g;
  let bare = "";
  let at = 0;
  for (let found = opening.exec(code); found; found = opening.exec(code)) {
    const isComment = found[0] === "#";
    bare += code.slice(at, found.index) + (isComment ? "" : '""');
    at = isComment ? lineEnd(code, found.index) : stringEnd(code, found.index, 0);
    opening.lastIndex = at;
  }
  return bare + code.slice(at);
}

const MAX_NESTED_STRINGS = 100;
const FORMATTED_PREFIX = /(?:^|\W)(?:[ft]r?|r[ft])$/i;

/** Since Python 3.12, a field of an f-string may hold line ends and strings in the same quotes. */
function stringEnd(source: string, start: number, nesting: number): number {
  const char = source.charAt(start);
  const quotes = source.startsWith(char.repeat(3), start) ? char.repeat(3) : char;
  const hasFields = nesting < MAX_NESTED_STRINGS && FORMATTED_PREFIX.test(source.slice(Math.max(0, start - 3), start));
  /** The open brackets of fields; `:` stands for a field whose format has begun. */
  const open: string[] = [];
  for (let at = start + quotes.length; at < source.length; at++) {
    const here = source.charAt(at);
    if (open.length > 0 && open.at(-1) !== ":") {
      if (here === '"' || here === "'") at = stringEnd(source, at, nesting + 1) - 1;
      else if ("([{".includes(here)) open.push(here === "{" ? "[" : here);
      else if (")]}".includes(here)) open.pop();
      else if (here === ":" && open.at(-1) === "{") open[open.length - 1] = ":";
    } else if (here === "\\" && source[at + 1] !== "{") at++;
    else if (source.startsWith(quotes, at)) return at + quotes.length;
    else if (here === "\n" && quotes.length === 1) return at;
    else if (here === "}") open.pop();
    else if (here === "{" && hasFields) {
      if (open.length === 0 && source[at + 1] === "{") at++;
      else open.push(here);
    }
  }
  return source.length;
}
