import { stringField } from "../../notebook/json.ts";
import { languageNamed } from "../languages.ts";
import { afterCommentSigns, uncommented } from "../lines.ts";
import type { Style } from "../syntax.ts";
import { StringTracker } from "./strings.ts";

/** An editor's folding markers, such as `region` and `endregion`, which replace `+` and `-`. */
export function foldingMarkers({ options }: Style): { open: string; close: string } | undefined {
  const setting = stringField(options, "cell_markers") ?? "";
  const comma = setting.indexOf(",");
  if (comma <= 0 || setting === "+,-" || /^[rR]?(?:"""|''')/.test(setting)) return undefined;
  return { open: setting.slice(0, comma), close: setting.slice(comma + 1) };
}

/** What follows `sign` in a comment that starts with it. */
export function afterSign(line: string, sign: string, { comment }: Style): string | undefined {
  if (!line.startsWith(comment.prefix)) return undefined;
  const text = line.slice(comment.prefix.length).trimStart();
  if (!text.startsWith(sign)) return undefined;
  return uncommented(text.slice(sign.length).trimEnd(), { prefix: "", suffix: comment.suffix });
}

function rewriteLookalikes(lines: readonly string[], style: Style, rewrite: (line: string) => string): string[] {
  const { prefix } = style.comment;
  const strings = new StringTracker(languageNamed(style.language ?? "")?.name);
  return lines.map((line) => {
    const isLookalike = !strings.inString && line.startsWith(prefix) && afterCommentSigns(line, prefix).startsWith("+");
    strings.read(line);
    return isLookalike ? rewrite(line) : line;
  });
}

/** A comment that starts with `+` gets one more comment sign, so that it starts no cell. */
export function escapeMarkers(lines: readonly string[], style: Style): string[] {
  return rewriteLookalikes(lines, style, (line) => `${style.comment.prefix} ${line}`);
}

export function unescapeMarkers(lines: readonly string[], style: Style): string[] {
  const { prefix } = style.comment;
  return rewriteLookalikes(lines, style, (line) => {
    const bare = uncommented(line, { prefix, suffix: "" });
    return bare.startsWith(prefix) ? bare : line;
  });
}
