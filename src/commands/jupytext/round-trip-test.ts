// Jupytext's `--test` and `--test-strict`.
import { LAYOUT_KEYS } from "../../formats/layout-keys.ts";
import { CELL_DEFAULT } from "../../formats/metadata-filter.ts";
import { resolveAuto } from "../../formats/spec.ts";
import { jsonEqual, jsonKey, type JsonObject, objectField, patched, without } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { inFile, Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { unifiedDiff } from "../../merge/unified-diff.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Finding, Report } from "../../notebook/finding.ts";
import { sameResults } from "../../notebook/same-cells.ts";
import { applyText, parseText } from "../../twin/text-form.ts";
import type { Context } from "../../pipeline/context.ts";
import type { ConvertOptions } from "../convert/options.ts";
import { dialectFor } from "../../pipeline/plan/print-file.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { selectFiles } from "../../pipeline/select.ts";
import { readSource, type Source } from "../convert/source.ts";

export interface RoundTripOptions extends Pick<ConvertOptions, "from" | "to" | "update" | "metadata"> {
  /** `expected` allows what the format is known to lose: blank lines around a cell, and metadata that it filters. */
  readonly allowed: "expected" | "nothing";
  readonly stopsAtFirst: boolean;
}

/** Converts each notebook there and back in memory, and reports what does not return. */
export async function testRoundTrip(
  paths: readonly string[],
  options: RoundTripOptions,
  context: Context,
): Promise<Report> {
  const selection = await selectFiles(paths, context);
  const findings = [...selection.findings];
  for (const { file } of selection.files) {
    try {
      const source = await readSource(file, options.from, objectField(options.metadata, "jupytext"), context);
      const found = source.text ? await textDifferences(source, options) : await cellDifferences(source, options);
      for (const each of options.stopsAtFirst ? found.slice(0, 1) : found)
        findings.push({ kind: "round-trip", severity: "attention", file, ...each });
    } catch (error) {
      findings.push(findingOfFailure(error, file));
    }
  }
  return { findings };
}

type Difference = Pick<Finding, "cell" | "message" | "detail">;
const LABELS = { before: "before", after: "after the round trip" };

async function textDifferences(
  { text, notebook, setup }: Source,
  { to, allowed }: RoundTripOptions,
): Promise<Difference[]> {
  if (!text) return [];
  const via =
    to && !isIpynb(to.extension)
      ? await dialectFor(resolveAuto(to, notebook.metadata), undefined, notebook, setup)
      : undefined;
  const back = via
    ? parseText(via.format.write(notebook, via.context).text, via).notebook
    : readIpynb(writeIpynb(notebook));
  const tidy = (content: string): string =>
    allowed === "nothing"
      ? content
      : `${content.replace(/^.{0,12}(jupytext_version|format_version): .*\n/gm, "").trimEnd()}\n`;
  const detail = unifiedDiff(tidy(text.text), tidy(text.dialect.format.write(back, text.dialect.context).text), LABELS);
  return detail === "" ? [] : [{ message: "changes in a round trip", detail }];
}

async function cellDifferences(
  { file, notebook: given, setup }: Source,
  options: RoundTripOptions,
): Promise<Difference[]> {
  const { to, update, allowed } = options;
  if (!to || isIpynb(to.extension))
    throw new Problem("can be tested only through a text format", { advice: "Name one with --to." });
  const notebook: Notebook = { ...given, metadata: patched(given.metadata, options.metadata ?? {}) };
  const dialect = await dialectFor(resolveAuto(to, notebook.metadata), undefined, notebook, setup);
  const parsed = inFile(file, () => parseText(dialect.format.write(notebook, dialect.context).text, dialect));
  const back = update ? applyText(notebook, parsed) : parsed.notebook;
  const isStrict = allowed === "nothing";
  const counts = (cell: Cell): boolean => isStrict || cell.source.trim() !== "";
  const [before, after] = [notebook.cells.filter(counts), back.cells.filter(counts)];
  const shown = ({ type, source, metadata }: Cell, other: Cell): string => {
    const lines = isStrict
      ? source
      : source
          .split("\n")
          .filter((line) => line.trim() !== "")
          .join("\n");
    const kept: JsonObject = isStrict
      ? without(metadata, ...LAYOUT_KEYS, ...CELL_DEFAULT.excluded)
      : Object.fromEntries(
          Object.entries(without(metadata, ...LAYOUT_KEYS)).filter(([key]) => Object.hasOwn(other.metadata, key)),
        );
    return `[${type}] ${jsonKey(kept)}\n${lines}\n`;
  };
  const differences = before.flatMap((cell, i): Difference[] => {
    const other = after[i];
    const detail = other ? unifiedDiff(shown(cell, other), shown(other, cell), LABELS) : "";
    const number = notebook.cells.indexOf(cell) + 1;
    if (detail !== "") return [{ cell: number, message: "changes in a round trip", detail }];
    return other && update && !sameResults(cell, other)
      ? [{ cell: number, message: "loses its outputs in a round trip" }]
      : [];
  });
  if (before.length !== after.length)
    return [
      { message: `has ${before.length} cells, and ${after.length} after a round trip` },
      ...differences.slice(0, 1),
    ];
  const isKernelKept =
    back.metadata.kernelspec === undefined || jsonEqual(notebook.metadata.kernelspec, back.metadata.kernelspec);
  return isKernelKept ? differences : [...differences, { message: "names another kernel after a round trip" }];
}
