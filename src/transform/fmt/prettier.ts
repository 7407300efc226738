import type * as Library from "prettier";
import type { FmtLanguage } from "../../config/transform-settings.ts";
import type { JsonObject } from "../../notebook/json.ts";
import { installed } from "../../system/packages.ts";
import type { Subject } from "../../twin/subject.ts";
import { type Answer, answersOf, textIn } from "./answers.ts";
import { prettierSettings, settingsRefused } from "./prettier-settings.ts";

export type PrettierLanguage = Exclude<FmtLanguage, "python">;
export type Prettier = (text: string, language: PrettierLanguage) => Promise<string>;

type Formatter = (text: string) => Promise<string>;

const KINDS: Readonly<Record<PrettierLanguage, { readonly extension: string; readonly options: JsonObject }>> = {
  // Code that prose quotes may be ill-formatted on purpose.
  markdown: { extension: ".md", options: { parser: "markdown", embeddedLanguageFormatting: "off" } },
  javascript: { extension: ".js", options: { parser: "babel" } },
  typescript: { extension: ".ts", options: { parser: "typescript" } },
  json: { extension: ".json", options: { parser: "json" } },
  css: { extension: ".css", options: { parser: "css" } },
  html: { extension: ".html", options: { parser: "html" } },
};

/** A cell gets the settings of a file in its language that stands beside the notebook: `nb.ipynb.md` for `nb.ipynb`. */
export function prettierFor(subject: Subject): Prettier {
  const formatters = new Map<PrettierLanguage, Formatter>();
  return async (text, language) => {
    const formatter = formatters.get(language) ?? (await formatterFor(subject, language));
    formatters.set(language, formatter);
    return formatter(text);
  };
}

async function formatterFor({ file: notebookFile, once }: Subject, language: PrettierLanguage): Promise<Formatter> {
  const kind = KINDS[language];
  const file = notebookFile + kind.extension;
  const options = { ...(await prettierSettings(file, once)), ...kind.options, endOfLine: "lf", insertPragma: false };
  const answers = answersOf("prettier", options);
  return async (text) => textIn(answers.get(text) ?? answers.set(text, await answerFor(text, options, file)));
}

async function answerFor(text: string, options: JsonObject, file: string): Promise<Answer> {
  try {
    return { text: (await format(text, options)).trimEnd() };
  } catch (error) {
    // A bad value in the settings is not blamed on the cell.
    await format("", options).catch(async (refusal: unknown) => {
      throw await settingsRefused(file, refusal);
    });
    const { message, loc } = error as Error & { loc?: { start?: { line?: number } } };
    const [reason = ""] = message.slice(0, 300).split("\n", 1);
    const line = loc?.start?.line;
    return { reason: reason.replace(/ \(\d+:\d+\)$/, ""), line: line === undefined ? line : line - 1 };
  }
}

/** Prose needs one plugin. The other languages embed each other, so they get the whole of Prettier. */
function format(text: string, options: JsonObject): Promise<string> {
  if (options.parser !== "markdown") return (installed("prettier") as typeof Library).format(text, options);
  const plugins = [installed("prettier/plugins/markdown") as Library.Plugin];
  return (installed("prettier/standalone") as typeof Library).format(text, { ...options, plugins });
}
