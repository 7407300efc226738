// The names that magics use and define. A linter sees neither: it would remove the import of `np` above
// `%timeit np.sum(x)`, and call `out` undefined below `%%capture out`.
import { type LogicalLine, logicalLines, withoutLiterals } from "./python-lines.ts";
import { bodyOf } from "./python.ts";

const NAME = /[\p{L}_][\p{L}\p{N}_]*/gu;
/** What IPython expands in a shell command. */
const EXPANDED = /\{[^{}]*\}|\$\w+/g;
const IPYTHON_BUILTINS = /(?<![\w.])(?:(?:display|get_ipython)(?=\()|(?:In|Out)(?=\[))/g;

/** The group of `names` holds those that the magic defines, in what follows the magic's own name. */
const DEFINING: readonly { readonly magic: RegExp; readonly names: RegExp }[] = [
  { magic: /^%%(?:capture|bigquery)$/, names: /^(?:\s+--no-\S+)*\s+(\w+)/g },
  { magic: /^%store$/, names: /^\s+-r\s([^]*)/g },
  { magic: /^%%?timeit$/, names: /\s-v\s*(\w+)/g },
  { magic: /^%%(?:bash|sh|script|perl|ruby|python\d?|pypy|sx)$/, names: /\s--(?:out|err|proc)[\s=]+(\w+)/g },
  { magic: /^%%?(?:R|octave|spark|sql)$/, names: /\s(?:-o|--output)[\s=]+([\w,]+)/g },
  { magic: /^%%?sql$/, names: /^\s+(\w+)\s*=?\s*<</g },
  { magic: /^%(?:Rpull|octave_pull)$/, names: /([^]+)/g },
  { magic: /^%aimport$/, names: /(?:^\s|,)\s*(\w+)/g },
  { magic: /^%sc$/, names: /(\w+)=/g },
];
const RUNS_A_STATEMENT = /^%(?:time|prun|memit)$/;
const PARAMETER = /[(,*]\s*(\w+)(?=\s*[,:=)])/g;
const CYTHON_DEFINITION = /^(?:def|cpdef|class|cdef class)\b[^\n(]*?(\w+) ?[(:]/gm;

const namesIn = (text: string): string[] => text.match(NAME) ?? [];

/** The names that cells import at their top level, never delete, and mention in a magic. */
export function importsUsedByMagics(sources: readonly string[]): string[] {
  const lines = sources.flatMap(linesOf);
  const mentioned = new Set(lines.flatMap(({ text, isMagic }) => (isMagic ? namesIn(pythonIn(text)) : [])));
  const deleted = new Set(lines.flatMap(({ text }) => (/^del\b/.test(text) ? namesIn(text) : [])));
  const imported = new Set(lines.flatMap(({ text, indented }) => (indented ? [] : importedBy(text))));
  return [...imported].filter((name) => mentioned.has(name) && !deleted.has(name));
}

/** Which variables and parameters of its function a magic mentions. The result is to be called for each magic in turn. */
export function localsUsedByMagics(code: string): (magic: LogicalLine) => string[] {
  const lines = [...logicalLines(code)];
  const locals = new Set<string>();
  let isInFunction = false;
  let next = 0;
  return ({ start, magic, end }) => {
    for (let line = lines[next]; line && line.start < start; line = lines[++next]) {
      const text = withoutLiterals(code.slice(line.start, line.magic ?? line.end));
      const parameters = /^(?:async )?def \w+(\([^]*)/.exec(text)?.[1];
      if (parameters) locals.clear();
      isInFunction = parameters !== undefined || (isInFunction && line.indented);
      for (const name of parameters ? groupsOf(PARAMETER, parameters) : boundBy(text)) locals.add(name);
    }
    if (!isInFunction || !lines[next]?.indented) return [];
    return [...new Set(namesIn(pythonIn(code.slice(magic, end))))].filter((name) => locals.has(name));
  };
}

/** For each cell, the names that come into being there unseen. Those that code imports or declares are left out. */
export function namesFromIPython(sources: readonly string[]): string[][] {
  const cells = sources.map((source) => ({ source, lines: linesOf(source) }));
  const code = cells.flatMap(({ lines }) => lines.filter(({ isMagic }) => !isMagic));
  const wanted = new Set(code.flatMap(({ text }) => namesIn(text)));
  for (const { text } of code) {
    for (const name of [...importedBy(text), ...groupsOf(/^(?:async def|def|class) (\w+)/g, text)]) wanted.delete(name);
  }
  return cells.map(({ source, lines }) => {
    const names = lines.flatMap(({ text, isMagic }) =>
      isMagic ? definedBy(text) : (withoutLiterals(text).match(IPYTHON_BUILTINS) ?? []),
    );
    if (/^\s*%%cython\b/.test(source)) names.push(...groupsOf(CYTHON_DEFINITION, source));
    return names.filter((name) => wanted.delete(name));
  });
}

/** Of a cell in another language, only the magic that opens it. */
function linesOf(source: string): { text: string; isMagic: boolean; indented: boolean }[] {
  const lines = [...logicalLines(source)].slice(0, bodyOf(source) === "python" ? undefined : 1);
  return lines.map(({ start, end, magic, indented }) => ({
    text: source.slice(magic ?? start, end),
    isMagic: magic !== undefined,
    indented,
  }));
}

function pythonIn(magic: string): string {
  const isShell = /^(?:!|%%?(?:pip|conda|mamba|uv|sx|system|bash|sh|script|writefile)\b)/.test(magic);
  return isShell ? (magic.match(EXPANDED) ?? []).join(" ") : magic.replace(/^%+\w+/, "");
}

function definedBy(line: string): string[] {
  const [typed = ""] = line.split(/\s/, 1);
  // IPython takes `time x = 1` too.
  const name = typed.startsWith("%") ? typed : `%${typed}`;
  const rest = line.slice(typed.length);
  if (RUNS_A_STATEMENT.test(name)) return withoutLiterals(rest).split(";").flatMap(boundBy);
  return DEFINING.filter(({ magic }) => magic.test(name)).flatMap(({ names }) =>
    groupsOf(names, rest).flatMap(namesIn),
  );
}

function boundBy(text: string): string[] {
  const statement = text.replace(/^(?:\s+-[ls]\s+\S+|\s+--?[\w-]+)*/, "").trim();
  const loop = /^for ([^:]*?) in [^:]*:?/.exec(statement);
  if (loop) return [...namesIn(loop[1] ?? ""), ...boundBy(statement.slice(loop[0].length))];
  // What stands before a `=` is a target if it holds only names, and perhaps brackets that unpack.
  const sides = statement
    .split(/(?<!=)=(?!=)/)
    .slice(0, -1)
    .map((side) => side.replace(/:.*/s, ""));
  const end = sides.findIndex((side) => /[.<>!"]|\w\s*[([]|\w\s+\w/.test(side));
  const targets = sides.slice(0, end < 0 ? undefined : end);
  return [...targets.flatMap(namesIn), ...importedBy(statement)];
}

function importedBy(statement: string): string[] {
  if (!/^(?:import|from)\s/.test(statement)) return [];
  const [first = ""] = withoutLiterals(statement).split(";", 1);
  const list = first.slice(first.search(/\bimport\b/) + "import".length);
  return list.split(",").flatMap((item) => {
    const words = namesIn(item);
    return (words.includes("as") ? words.at(-1) : words[0]) ?? [];
  });
}

const groupsOf = (pattern: RegExp, text: string): string[] =>
  [...text.matchAll(pattern)].map(([, group = ""]) => group);
