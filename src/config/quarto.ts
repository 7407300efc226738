// Quarto's front matter and cell options, which R Markdown and MyST partly share.
import { field, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import type { Cell, Notebook } from "../notebook/model.ts";
import { yamlTable } from "./yaml-table.ts";

export interface FrontMatter {
  readonly values: JsonObject;
  /** What follows it in the first cell. */
  readonly rest: string;
}

export function frontMatterOf({ cells: [first] }: Notebook): FrontMatter | undefined {
  if (!first || first.type === "code") return undefined;
  const [whole = "", yaml] =
    /^\s{0,9}---[ \t]*\r?\n(?!\s*\n)([^]*?)\n(?:---|\.\.\.)[ \t]*(?:\r?\n|$)/.exec(first.source) ?? [];
  const values = yaml === undefined ? undefined : yamlTable(yaml);
  const keys = Object.keys(values ?? {});
  // In Markdown, "Note: ..." may just stand between two rules.
  const isProse = keys.length === 0 || (first.type === "markdown" && !keys.some((key) => /^[a-z][\w-]*$/.test(key)));
  return values && !isProse ? { values, rest: first.source.slice(whole.length) } : undefined;
}

/** A code cell's `#| key: value` lines and knitr's `key=FALSE` over the document's defaults, and its code without them. */
export function chunkOf({ source, metadata }: Cell, document: JsonObject): { options: JsonObject; code: string } {
  const comments = /^(?:\s*(?:#|\/\/|--|%%?) ?\|.*(?:\n|$))*/.exec(source.slice(0, 10_000))?.[0] ?? "";
  const own = comments === "" ? undefined : yamlTable(comments.replace(/^[ \t]*(?:#|\/\/|--|%%?) ?\| ?/gm, ""));
  const knitr = [...(stringField(metadata, "chunk_attributes") ?? "").matchAll(/(\w+) ?= ?(T|F)(?:RUE|ALSE)?\b/g)];
  const options = {
    "code-fold": field(document, "format", "html", "code-fold") ?? false,
    ...objectField(document, "execute"),
    ...metadata,
    ...Object.fromEntries(knitr.map(([, key = "", value]) => [key, value === "T"])),
    ...own,
  };
  return { options, code: own ? source.slice(comments.length).replace(/^\s*\n/, "") : source };
}

/** The tags that have the effect of a cell's options. */
export function tagsFor(options: JsonObject): string[] {
  const effects = {
    "remove-cell": options.include === false,
    "remove-input": options.echo === false,
    "remove-output": options.output === false,
    "remove-stderr": options.warning === false,
    "hide-input": options["code-fold"] === true,
    "skip-execution": options.eval === false,
    "raises-exception": options.error === true,
  };
  return Object.entries(effects).flatMap(([tag, isOn]) => (isOn ? tag : []));
}
