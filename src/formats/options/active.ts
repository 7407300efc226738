import { field, stringsIn } from "../../notebook/json.ts";
import type { Options } from "./cell-options.ts";

export const tagsOf = (options: Options): string[] => stringsIn(options.get("tags"));

export const activeTag = (options: Options): string | undefined =>
  tagsOf(options).find((tag) => tag.startsWith("active-"));

/** Whether a cell is meant to run in files of this extension; undefined if it does not say. */
export function activeIn(extension: string, options: Options): boolean | undefined {
  if (options.size === 0) return undefined;
  if (field(options.get("run_control"), "frozen") === true) return extension === ".ipynb";
  const active = options.get("active");
  const listed = activeTag(options)?.split("-") ?? (typeof active === "string" ? active.split(/[.,]/) : undefined);
  return listed?.includes(extension.slice(1));
}
