import { notebookLanguage } from "../../formats/languages.ts";
import type { Outcome } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import type { Context } from "../../pipeline/context.ts";
import { openNotebook } from "../../pipeline/open.ts";
import { counted } from "../../render/messages.ts";
import { shownPath } from "../../system/shown-path.ts";
import { sourceOf } from "../render/source.ts";
import { type Showing, shownCells } from "./cells.ts";
import { ImageFiles } from "./image-files.ts";
import { notebookMarkdown } from "./markdown.ts";

export interface ShowRequest {
  /** From 1. By default, every cell. */
  readonly cell: number | undefined;
  readonly length: Showing["length"];
}

export async function show(given: string, { cell, length }: ShowRequest, context: Context): Promise<Outcome> {
  const source = sourceOf(await openNotebook(given, context), {});
  const { file, notebook, findings } = source;
  if (cell !== undefined && cell > notebook.cells.length) {
    const message = `has no cell ${cell}: it has ${counted(notebook.cells.length, "cell")}`;
    throw new Problem(message, { file, advice: "Leave out --cell to see them all, with their numbers." });
  }
  const positions = cell === undefined ? [...notebook.cells.keys()] : [cell - 1];
  const images = new ImageFiles(context.env);
  const cells = shownCells(source, positions, { length, images, cwd: context.cwd });
  const name = shownPath(file, context.cwd);
  const output = notebookMarkdown(name, cells, notebookLanguage(notebook.metadata) ?? "");
  return { findings: [...findings, ...images.findings], output, data: { file: name, cells } };
}
