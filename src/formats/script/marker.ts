// What follows `# %%` or `# +`: the cell's depth, title, type and options.
import type { CellType } from "../../notebook/model.ts";
import { lineCount } from "../lines.ts";
import { memoByText } from "../memo.ts";
import { type Options, printOptions, splitTitle, takeString } from "../options/cell-options.ts";
import type { Style } from "../syntax.ts";

interface Marker {
  readonly type: CellType | undefined;
  readonly options: Options;
}

const known = memoByText<Marker>();

export function parseMarker(text: string): Marker {
  if (text === "" || text === " [markdown]") return { type: text === "" ? undefined : "markdown", options: new Map() };
  const { type, options } = known(text, () => parseAnew(text));
  return { type, options: new Map(options) };
}

function parseAnew(text: string): Marker {
  const [lead, options] = splitTitle(text);
  const kind = ["markdown", "raw", "md"].find((name) => lead.includes(`[${name}]`));
  const titled = kind ? lead.replaceAll(`[${kind}]`, "").trim() : lead;
  if (kind === "md") options.set("region_name", kind);
  const title = titled.replace(/^%+/, "");
  if (title !== titled) options.set("cell_depth", titled.length - title.length);
  if (title.trim()) options.set("title", title.trim());
  const named = options.get("cell_type");
  const stated = named === "markdown" || named === "raw" || named === "code" ? named : undefined;
  if (stated) options.delete("cell_type");
  if (kind === undefined) return { type: stated, options };
  return { type: kind === "raw" ? "raw" : "markdown", options };
}

export function printMarker(type: CellType, options: Options, style: Style): string {
  const depth = "%".repeat(lineCount(options.get("cell_depth")) ?? 0);
  options.delete("cell_depth");
  const title = takeString(options, "title");
  const kind = type === "code" ? undefined : `[${takeString(options, "region_name") ?? type}]`;
  return printOptions([depth, title, kind].filter(Boolean).join(" "), options, style.optionStyle);
}
