import fs from "node:fs";
import vm from "node:vm";
import type * as PrismModule from "prismjs";
import { installed } from "../system/packages.ts";
import { byName } from "./words.ts";

type Prism = typeof PrismModule;

export interface Token {
  readonly text: string;
  readonly kind?: TokenKind | undefined;
}

type TokenKind = "comment" | "keyword" | "string" | "number" | "name" | "operator";

const KIND_OF = byName<TokenKind>({
  "comment prolog doctype cdata shebang": "comment",
  "keyword important atrule rule directive magic deleted": "keyword",
  "string char regex attr-value triple-quoted-string url inserted": "string",
  "number boolean constant symbol property attr-name builtin variable": "number",
  "function class-name decorator annotation macro selector tag title key": "name",
  operator: "operator",
});

/** Kernels' and Pygments' names for languages that Prism knows by another. */
const ALIASES = byName({
  "python2 python3 ipython ipython2 ipython3 pyspark sage xonsh": "python",
  "c# .net-csharp": "csharp",
  "f# .net-fsharp": "fsharp",
  "c++ c++11 c++14 c++17 c++20 cuda": "cpp",
  "zsh console": "bash",
  octave: "matlab",
  ir: "r",
  pwsh: "powershell",
  "wolfram-language": "wolfram",
});

// Some grammars take quadratic time on a long line, and nobody reads such code for its colours.
const LONGEST_LINE = 1000;
const LONGEST_SOURCE = 50_000;

/** The lines of `source`, as tokens. A language that is not known gives one plain token a line. */
export function highlightedLines(source: string, language: string): Token[][] {
  const plain = source.split("\n");
  const isTame = source.length <= LONGEST_SOURCE && plain.every((line) => line.length <= LONGEST_LINE);
  const grammar = isTame && language ? grammarOf(language.toLowerCase()) : undefined;
  if (!grammar) return plain.map((text) => [{ text }]);
  const lines: Token[][] = [[]];
  const add = (stream: PrismModule.TokenStream, kind: TokenKind | undefined): void => {
    if (typeof stream === "string") {
      stream.split("\n").forEach((text, i) => {
        if (i > 0) lines.push([]);
        if (text) lines.at(-1)?.push({ text, kind });
      });
    } else if (Array.isArray(stream)) for (const part of stream) add(part, kind);
    else add(stream.content, stream.type === "interpolation" ? undefined : (kindOf(stream) ?? kind));
  };
  add(loaded().prism.tokenize(source, grammar), undefined);
  return lines;
}

function kindOf({ type, alias }: PrismModule.Token): TokenKind | undefined {
  return KIND_OF.get(type) ?? KIND_OF.get([alias].flat()[0] ?? "");
}

/** The language of a cell: the notebook's, unless a cell magic names another. */
export function cellLanguage(source: string, language: string): string {
  const magic = /^\s*%%(?:script +)?(\w+)/.exec(source.slice(0, 200))?.[1]?.toLowerCase();
  return magic !== undefined && isKnownLanguage(magic) ? magic : language;
}

export function isKnownLanguage(name: string): boolean {
  return loaded().names.has(ALIASES.get(name) ?? name);
}

interface Component {
  readonly require?: string | string[];
  readonly alias?: string | string[];
}

let state: { prism: Prism; components: Map<string, Component>; names: Map<string, string> } | undefined;

function loaded(): NonNullable<typeof state> {
  if (state) return state;
  const module = { exports: {} };
  run("core", { module, global: undefined });
  const { languages } = installed("prismjs/components.json") as { languages: Record<string, Component> };
  const components = new Map(Object.entries(languages).filter(([name]) => name !== "meta"));
  const names = [...components].flatMap(([name, { alias = [] }]) => [name, alias].flat().map((each) => [each, name]));
  return (state = { prism: module.exports as Prism, components, names: new Map(names as [string, string][]) });
}

function grammarOf(language: string): PrismModule.Grammar | undefined {
  const { prism, components, names } = loaded();
  const name = names.get(ALIASES.get(language) ?? language);
  const component = name === undefined ? undefined : components.get(name);
  if (name === undefined || !component) return undefined;
  components.set(name, {});
  if (!prism.languages[name]) {
    for (const needed of [component.require ?? []].flat()) grammarOf(needed);
    run(name, { Prism: prism });
    if (name === "python") prism.languages.insertBefore(name, "comment", { magic: IPYTHON_MAGIC });
  }
  return prism.languages[name];
}

const IPYTHON_MAGIC = { pattern: /(^[ \t]*)(?:%%?[a-z]\w*|!(?!=)[\w./-]*)/im, lookbehind: true };

/** Prism's files expect a global. Handing it in as a parameter keeps it out of the programs that use this library. */
function run(component: string, scope: Record<string, unknown>): void {
  const filename = installed.resolve(`prismjs/components/prism-${component}.min.js`);
  const script = vm.compileFunction(fs.readFileSync(filename, "utf8"), Object.keys(scope), { filename });
  Reflect.apply(script, undefined, Object.values(scope));
}
