import type { Notebook } from "../../notebook/model.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import type { Side } from "../../decide/side.ts";
import type { Subject } from "../../twin/subject.ts";
import type { Context } from "../../pipeline/context.ts";
import { subjectOf } from "../../pipeline/transform/transform.ts";
import type { Pair } from "../../pipeline/pair/pair.ts";
import { ifReadable, wholeNotebook } from "../../pipeline/pair/reading.ts";

/** A notebook as `sync` would leave it, with the outputs that it has so far. */
export interface Runnable {
  readonly notebook: Notebook;
  readonly locate: Subject["locate"];
  /** Whether the files are known to hold this notebook already. */
  readonly isSaved: boolean;
  save(notebook: Notebook): Promise<readonly Finding[]>;
}

/** A report says why its outputs could not be saved. Files that are in step are opened without asking git. */
export async function openForRun(pair: Pair, context: Context): Promise<Runnable | Report> {
  const settled = async (): Promise<Runnable | Report> => (await import("./settle.ts")).settleForRun(pair, context);
  const [{ reading }, ...twins] = pair.files;
  const notebook = reading?.isIpynb ? await wholeNotebook(reading) : undefined;
  if (!notebook) return settled();
  const texts: Pick<Side, "path" | "text">[] = [];
  for (const { path, spec, reading } of twins) {
    const text = await ifReadable(() => (reading?.isIpynb ? undefined : reading?.parsed(reading.formatAs(spec))));
    if (!text || !(await import("../../twin/agreement.ts")).agrees(notebook, text)) return settled();
    texts.push({ path, text });
  }
  return {
    notebook,
    locate: locatorFor(pair, notebook, texts),
    isSaved: true,
    async save(next) {
      const found = await settled();
      return "findings" in found ? found.findings : found.save(next);
    },
  };
}

/** Lines are those of the text that was named, or else of the first. */
export function locatorFor(
  { file, formatOptions }: Pair,
  notebook: Notebook,
  sides: readonly Pick<Side, "path" | "text">[],
): Subject["locate"] {
  const side = sides.find(({ text, path }) => text && path === file) ?? sides.find(({ text }) => text);
  return side && subjectOf(side.path, formatOptions, notebook, sides, []).locate;
}
