import type * as Library from "prettier";
import type { FmtLanguage } from "../../config/transform-settings.ts";
import type { JsonObject } from "../../notebook/json.ts";
import { installed } from "../../system/packages.ts";
import type { Subject } from "../../twin/subject.ts";
import type { Formatter } from "./answers.ts";
import { Unparsable } from "./messages.ts";
import { PRETTIER, prettierSettings, settingsRefused } from "./prettier-settings.ts";

export type PrettierLanguage = Exclude<FmtLanguage, "python">;
export type Prettier = (text: string) => Promise<string>;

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
export async function prettierFor(subject: Subject, language: PrettierLanguage): Promise<Formatter<Prettier>> {
  const kind = KINDS[language];
  const file = subject.file + kind.extension;
  const project = await prettierSettings(file, subject.once);
  const options = { ...project, ...kind.options, endOfLine: "lf", insertPragma: false };
  return { key: [PRETTIER, options], format: (text) => formatOrBlame(text, options, file) };
}

async function formatOrBlame(text: string, options: JsonObject, file: string): Promise<string> {
  try {
    return (await format(text, options)).trimEnd();
  } catch (error) {
    // A bad value in the settings is not blamed on the cell.
    await format("", options).catch(async (refusal: unknown) => {
      throw await settingsRefused(file, refusal);
    });
    const { message, loc } = error as Error & { loc?: { start?: { line?: number } } };
    const [reason = ""] = message.slice(0, 300).split("\n", 1);
    const line = loc?.start?.line;
    throw new Unparsable(reason.replace(/ \(\d+:\d+\)$/, ""), line === undefined ? line : line - 1);
  }
}

/** Prose needs one plugin. The other languages embed each other, so they get the whole of Prettier. */
function format(text: string, options: JsonObject): Promise<string> {
  if (options.parser !== "markdown") return (installed("prettier") as typeof Library).format(text, options);
  const plugins = [installed("prettier/plugins/markdown") as Library.Plugin];
  return (installed("prettier/standalone") as typeof Library).format(text, { ...options, plugins });
}
