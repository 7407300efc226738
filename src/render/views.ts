// What every kind of document starts from.
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { proseNodes } from "./markdown/prose.ts";
import { RENDER_MESSAGES as SAY } from "./messages.ts";
import { renderersWith } from "./plugins.ts";
import { rootOf } from "./render-options.ts";
import { NotebookView, type ViewOptions } from "./view/notebook-view.ts";

export async function viewOf(
  notebook: Notebook,
  options: Omit<ViewOptions, "renderers" | "proseNodes">,
): Promise<NotebookView> {
  const renderers = await renderersWith(options.settings?.plugins ?? [], rootOf(options));
  return new NotebookView(notebook, { ...options, renderers, proseNodes });
}

/** Turns the engine's limits on the length of a string and the depth of calls into a `Problem`. */
export async function withinLimits<T>(file: string | undefined, render: () => T | Promise<T>): Promise<T> {
  try {
    return await render();
  } catch (error) {
    throw error instanceof RangeError ? new Problem(SAY.tooLarge, { file }) : error;
  }
}
