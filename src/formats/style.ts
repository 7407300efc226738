import { field, type JsonObject, stringField, stringsIn } from "../notebook/json.ts";
import type { FormatContext } from "./format.ts";
import { NO_COMMENT } from "./header.ts";
import { type CommentSyntax, languageOfExtension, statedLanguage } from "./languages.ts";
import { formatOptions } from "./notebook-metadata.ts";
import type { Style, Syntax } from "./syntax.ts";

export function headerComment(syntax: Syntax, extension: string): CommentSyntax {
  return syntax.headerComment ?? languageOfExtension(extension)?.comment ?? NO_COMMENT;
}

/** The extension as the format lists it: `.Rmd` for `.rmd`. */
function listedExtension(listed: readonly string[], extension: string): string {
  if (listed.includes(extension)) return extension;
  return listed.find((known) => known.toLowerCase() === extension.toLowerCase()) ?? extension;
}

export function styleOf(syntax: Syntax, metadata: JsonObject, context: FormatContext): Style {
  const extension = listedExtension(syntax.extensions, context.extension);
  const script = languageOfExtension(extension);
  const options = formatOptions(metadata, context);
  const names = ["custom_cell_magics", "custom_language_magics"].flatMap((key) => {
    const custom = field(options, key);
    return typeof custom === "string" ? custom.split(",") : stringsIn(custom);
  });
  return {
    format: syntax.name,
    extension,
    comment: script?.comment ?? NO_COMMENT,
    language: statedLanguage(metadata) ?? script?.name,
    kernelLanguage: stringField(metadata, "kernelspec", "language"),
    options,
    purpose: context.purpose ?? "conversion",
    magics: (field(options, "comment_magics") ?? syntax.commentsMagics) ? "all" : "marked",
    optionStyle: field(options, "cell_metadata_json") ? "json" : "pairs",
    customMagics: names.filter(Boolean),
  };
}
