import type * as Library from "prettier";
import { badPrettierSettings, Unparsable } from "./messages.ts";
import { installed } from "../../system/packages.ts";
import type { FmtLanguage } from "../../config/transform-settings.ts";

export type PrettierLanguage = Exclude<FmtLanguage, "python">;
export type Prettier = (text: string, language: PrettierLanguage) => Promise<string>;

const KINDS: Readonly<Record<PrettierLanguage, readonly [parser: string, extension: string]>> = {
  markdown: ["markdown", ".md"],
  javascript: ["babel", ".js"],
  typescript: ["typescript", ".ts"],
  json: ["json", ".json"],
  css: ["css", ".css"],
  html: ["html", ".html"],
};

/** A cell gets the settings of a file in its language that stands beside the notebook: `nb.ipynb.md` for `nb.ipynb`. */
export function prettierFor(notebookFile: string): Prettier {
  const known = new Map<PrettierLanguage, Library.Options>();
  return async (text, language) => {
    const prettier = installed("prettier") as typeof Library;
    const options = known.get(language) ?? (await optionsFor(prettier, notebookFile, language));
    known.set(language, options);
    try {
      return (await prettier.format(text, options)).trimEnd();
    } catch (error) {
      const { message, loc } = error as Error & { loc?: { start?: { line?: number } } };
      const line = loc?.start?.line;
      throw new Unparsable(firstLine(message).replace(/ \(\d+:\d+\)$/, ""), line === undefined ? line : line - 1);
    }
  };
}

async function optionsFor(
  prettier: typeof Library,
  file: string,
  language: PrettierLanguage,
): Promise<Library.Options> {
  const [parser, extension] = KINDS[language];
  try {
    const options: Library.Options = {
      ...(await prettier.resolveConfig(file + extension, { editorconfig: true })),
      parser,
      // Plugins are written for the project's own version of Prettier.
      plugins: [],
      endOfLine: "lf",
      insertPragma: false,
      // Code that prose quotes may be ill-formatted on purpose.
      ...(language === "markdown" && { embeddedLanguageFormatting: "off" }),
    };
    // A bad value is found here, and not blamed on a cell.
    await prettier.format("", options);
    return options;
  } catch (error) {
    const config = await prettier.resolveConfigFile(file + extension).catch(() => null);
    throw badPrettierSettings((error as Error).message.split("\n", 2).join(" "), config ?? file);
  }
}

const firstLine = (text: string): string => text.slice(0, 300).split("\n", 1).join();
