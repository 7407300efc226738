import { type JsonObject, stringField } from "../notebook/json.ts";

export interface CommentSyntax {
  readonly prefix: string;
  /** Empty where a comment runs to the end of its line. */
  readonly suffix: string;
}

export interface Language {
  /** As Jupytext spells it in `main_language` and after a Markdown fence. */
  readonly name: string;
  /** The first is the one that a new script gets. */
  readonly extensions: readonly string[];
  readonly comment: CommentSyntax;
  /** Whose magics its kernels know. With `none`, a line that starts with `%` is the language's own. */
  readonly magics: "ipython" | "percent" | "evcxr" | "dotnet" | "gonb" | "none";
  /** Whether Jupytext knows it too. */
  readonly shared: boolean;
}

type Row = readonly [name: string, extensions: string, comment: string, magics?: Language["magics"]];

const SHARED: readonly Row[] = [
  ["python", ".py", "#", "ipython"],
  ["bash", ".sh", "#"],
  ["c++", ".cpp", "//"],
  ["clojure", ".clj", ";;"],
  ["coconut", ".coco", "#"],
  ["csharp", ".cs", "//", "dotnet"],
  ["fsharp", ".fsx .fs", "//"],
  ["gnuplot", ".gp", "#"],
  ["go", ".go", "//", "gonb"],
  ["groovy", ".groovy", "//"],
  ["haskell", ".hs", "--"],
  ["idl", ".pro", ";"],
  ["java", ".java", "//"],
  ["javascript", ".js", "//"],
  ["jenner", ".jenner", "/* */", "none"],
  ["julia", ".jl", "#"],
  ["logtalk", ".lgt .logtalk", "%", "none"],
  ["lua", ".lua", "--"],
  ["matlab", ".m", "%", "none"],
  ["maxima", ".mac", "/* */"],
  ["ocaml", ".ml", "(* *)"],
  ["powershell", ".ps1", "#"],
  ["q", ".q", "/"],
  ["R", ".R .r", "#"],
  ["robotframework", ".robot .resource", "#"],
  ["rust", ".rs", "//", "evcxr"],
  ["sage", ".sage", "#"],
  ["sas", ".sas", "/* */", "none"],
  ["scala", ".scala", "//"],
  ["scheme", ".ss .scm", ";;"],
  ["sos", ".sos", "#"],
  ["stata", ".do", "//"],
  ["tcl", ".tcl", "#"],
  ["typescript", ".ts", "//"],
  ["wolfram language", ".wolfram", "(* *)"],
  ["xonsh", ".xsh", "#"],
];

const OURS: readonly Row[] = [
  ["elixir", ".exs .ex", "#", "none"],
  ["erlang", ".erl", "%", "none"],
  ["kotlin", ".kt .kts", "//"],
  ["ruby", ".rb", "#", "none"],
];

const LANGUAGES: readonly Language[] = [...SHARED, ...OURS].map((row, i) => {
  const [name, extensions, comment, magics = "percent"] = row;
  const [prefix = "", suffix = ""] = comment.split(" ");
  return { name, extensions: extensions.split(" "), comment: { prefix, suffix }, magics, shared: i < SHARED.length };
});

export const SCRIPT_EXTENSIONS: readonly string[] = LANGUAGES.flatMap((language) => language.extensions);

const BY_NAME = new Map(LANGUAGES.map((language) => [language.name, language]));
const BY_EXTENSION = new Map(LANGUAGES.flatMap((language) => language.extensions.map((e) => [e, language] as const)));

const ALIASES = new Map([
  ["r", "R"],
  ["octave", "matlab"],
  ["cs", "csharp"],
  ["c#", "csharp"],
  ["fs", "fsharp"],
  ["f#", "fsharp"],
]);

const CELL_MAGICS = "sh python2 python3 pypy js perl html latex markdown ruby script svg octave spark sql cython";

/** The names that put a cell in another language, after `%%` or after a Markdown fence. */
export const CELL_LANGUAGES: ReadonlySet<string> = new Set([
  ...SHARED.map(([name]) => name),
  ...CELL_MAGICS.split(" "),
  ...["c#", "f#", "cs", "fs"],
]);

/** One name for the spellings that kernels use: `C++17`, `C#`, `octave`. */
export function usualName(name: string): string {
  const lower = name.toLowerCase();
  return lower.startsWith("c++") ? "c++" : (ALIASES.get(lower) ?? lower);
}

export function languageNamed(name: string): Language | undefined {
  return BY_NAME.get(name) ?? BY_NAME.get(usualName(name));
}

export function languageOfExtension(extension: string): Language | undefined {
  return BY_EXTENSION.get(extension) ?? BY_EXTENSION.get(extension.toLowerCase());
}

/** By a language's name, or by an extension with its dot. */
export function commentSyntax(language: string): CommentSyntax | undefined {
  return (language.startsWith(".") ? languageOfExtension(language) : languageNamed(language))?.comment;
}

/** The language that a text's header can state, as Jupytext spells it. */
export function statedLanguage(metadata: JsonObject): string | undefined {
  const name = stringField(metadata, "jupytext", "main_language") || stringField(metadata, "kernelspec", "language");
  return name ? textSpelling(name) : undefined;
}

export function notebookLanguage(metadata: JsonObject): string | undefined {
  const reported = stringField(metadata, "language_info", "name");
  return statedLanguage(metadata) ?? (reported ? textSpelling(reported) : undefined);
}

function textSpelling(name: string): string {
  if (name === "R") return name;
  return name.startsWith("C++") ? "c++" : name.toLowerCase().replaceAll("#", "sharp");
}

/** What `auto` stands for in a format. */
export function scriptExtension(metadata: JsonObject): string | undefined {
  const reported = stringField(metadata, "language_info", "file_extension");
  const kernel = stringField(metadata, "kernelspec", "language");
  // Sage's kernel reports `.py`, Wolfram's `.m` and ROOT's `.C`; R's says `.r` where its users write `.R`.
  if (reported === ".py" && stringField(metadata, "kernelspec", "name") === "sagemath") return ".sage";
  if (reported === ".m" && kernel?.toLowerCase() === "wolfram language") return ".wolfram";
  if (reported === ".C") return ".cpp";
  if (reported === ".r") return ".R";
  if (reported === ".fs") return ".fsx";
  if (reported === ".resource") return ".robot";
  if (reported !== undefined && BY_EXTENSION.has(reported)) return reported;
  return (languageNamed(kernel ?? "") ?? languageNamed(notebookLanguage(metadata) ?? ""))?.extensions[0];
}
