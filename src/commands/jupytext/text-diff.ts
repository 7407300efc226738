import { type FormatSpec, resolveAuto } from "../../formats/spec.ts";
import { Problem } from "../../notebook/problem.ts";
import { unifiedDiff } from "../../merge/unified-diff.ts";
import type { Context } from "../../pipeline/context.ts";
import { dialectFor } from "../../pipeline/plan/print-file.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { readSource, type Source } from "../convert/source.ts";

/** Jupytext's `--diff`: two notebooks in any formats, compared as one text format. By default that of the first text, else Markdown. */
export async function textDiff(
  before: string,
  after: string,
  format: FormatSpec | undefined,
  context: Context,
): Promise<string> {
  const sources = [
    await readSource(before, undefined, {}, context),
    await readSource(after, undefined, {}, context),
  ] as const;
  if (format && isIpynb(format.extension))
    throw new Problem("--diff-format takes a text format", { advice: "Use one such as py:percent or md." });
  const [{ notebook, setup }] = sources;
  const model = format ? undefined : (sources[0].text ?? sources[1].text);
  const spec = resolveAuto(format ?? { extension: model?.dialect.context.extension ?? ".md" }, notebook.metadata);
  const dialect = await dialectFor(spec, model, notebook, setup);
  const textOf = (source: Source): string =>
    dialect.format.write(source.notebook, dialect.context).text.replace(/^.{0,12}jupytext_version: .*\n/m, "");
  return unifiedDiff(textOf(sources[0]), textOf(sources[1]), { before, after });
}
