import { cellLanguage } from "../../render/highlight.ts";
import { codeBlock, codeSpan } from "../../render/text/markdown.ts";
import type { ShownCell, ShownOutput } from "./cells.ts";

const STALE = "Stale: these outputs are from an earlier version of the code.";

/** All that the notebook holds stands in fences, so that no cell or output can pass for a heading. */
export function notebookMarkdown(name: string, cells: readonly ShownCell[], language: string): string {
  const blocks = cells.flatMap((cell) => [heading(cell), ...sourceBlocks(cell, language), ...outputBlocks(cell)]);
  return document(name, blocks);
}

/** Without the sources, for someone who has just run them. */
export function outputsMarkdown(name: string, cells: readonly ShownCell[]): string {
  const blocks = cells.flatMap((cell) => [heading(cell), ...outputBlocks(cell)]);
  return document(name, blocks.length > 0 ? blocks : ["No cell has an output."]);
}

const document = (name: string, blocks: readonly string[]): string =>
  `${[`# ${codeSpan(name)}`, ...blocks].join("\n\n")}\n`;

function heading({ cell, file, line }: ShownCell): string {
  return file === null ? `## Cell ${cell}` : `## Cell ${cell}, ${codeSpan(`${file}:${line}`)}`;
}

function sourceBlocks({ type, source, loads, count, outputs }: ShownCell, language: string): string[] {
  if (type !== "code") return [codeBlock(source, type)];
  const code = loads === undefined ? codeBlock(source, cellLanguage(source, language)) : `Loads ${codeSpan(loads)}.`;
  const hasCode = loads !== undefined || source.trim() !== "";
  return hasCode && count === null && outputs.length === 0 ? [code, "Not run."] : [code];
}

function outputBlocks({ stale, outputs }: ShownCell): string[] {
  return [...(stale ? [STALE] : []), ...outputs.flatMap(blocksOf)];
}

function blocksOf({ type, text, image, notShown }: ShownOutput): string[] {
  return [
    ...(text === "" ? [] : [`${type}:\n${codeBlock(text, "")}`]),
    ...(image === undefined ? [] : [`![image](<${image.replaceAll("\\", "/")}>)`]),
    ...(notShown === undefined ? [] : [`Not shown: ${codeSpan(notShown)}.`]),
  ];
}
