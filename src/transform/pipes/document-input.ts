// A whole notebook, prose and all, as an .ipynb file or as a text that is no script.
import type { Dialect } from "../../formats/format.ts";
import { sameCarried } from "../../notebook/carried.ts";
import { field, jsonEqual } from "../../notebook/json.ts";
import type { Cell, Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { readIpynb } from "../../notebook/read-ipynb.ts";
import { writeIpynb } from "../../notebook/write-ipynb.ts";
import { notTheNotebook, unreadableResult } from "./messages.ts";
import { sameCellInputs } from "../../notebook/same-cells.ts";
import { matchCells } from "../../merge/match-cells.ts";
import { applyText, parseText } from "../../twin/text-form.ts";
import { decodeNotebook } from "../../system/encoding.ts";
import { withCells } from "../cells.ts";
import { textOf, type ToolInput } from "./tool-input.ts";

export function textInput(notebook: Notebook, dialect: Dialect): ToolInput {
  const { text, spans = [] } = dialect.format.write(notebook, dialect.context);
  return {
    extension: dialect.context.extension,
    content: notebook.cells.length > 0 ? Buffer.from(text) : undefined,
    spotAt(line) {
      const cell = spans.findLastIndex(({ start, end }) => start <= line && start < end);
      const span = spans[cell];
      return span && { cell, line: Math.max(0, Math.min(line, span.end - 1) - span.sourceStart) };
    },
    applyResult(result) {
      const returned = textOf(result);
      const parsed = readable(() => parseText(returned, dialect));
      // Any text is a Markdown notebook, a linter's report too.
      if (!resembles(parsed.notebook, notebook)) throw notTheNotebook();
      return applyText(notebook, parsed);
    },
  };
}

export function ipynbInput(notebook: Notebook): ToolInput {
  const content = writeIpynb(notebook);
  return {
    extension: ".ipynb",
    content,
    spotAt: () => undefined,
    applyResult(bytes) {
      const result = readable(() => readIpynb(decodeNotebook(bytes).utf8));
      if (result.cells.length === 0 && notebook.cells.length > 0) throw notTheNotebook();
      const matches = matchCells(notebook.cells, result.cells);
      const cells = result.cells.map((cell, i) => updated(notebook.cells[matches[i] ?? -1], cell));
      // A tool that drops what it does not know must not unpair the notebook.
      const jupytext = field(result.metadata, "jupytext") ?? field(notebook.metadata, "jupytext");
      const metadata = jupytext === undefined ? result.metadata : { ...result.metadata, jupytext };
      return withCells(jsonEqual(metadata, notebook.metadata) ? notebook : { ...notebook, metadata }, cells);
    },
  };
}

/** Ids stay ours, since tools make up random ones. */
function updated(old: Cell | undefined, { type, source, metadata, executionCount, outputs, attachments }: Cell): Cell {
  const cell = { ...old, type, source, metadata, executionCount, outputs, attachments };
  const isSame =
    old &&
    sameCellInputs(old, cell) &&
    (old.executionCount ?? null) === (executionCount ?? null) &&
    sameCarried(old.outputs, outputs) &&
    sameCarried(old.attachments, attachments);
  return isSame ? old : cell;
}

function readable<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof Problem ? unreadableResult(error) : error;
  }
}

const LEAST_SHARE_OF_WORDS = 0.25;

function resembles(result: Notebook, sent: Notebook): boolean {
  const hasCode = ({ cells }: Notebook): boolean => cells.some(({ type }) => type === "code");
  if (hasCode(sent)) return hasCode(result);
  const words = ({ cells }: Notebook): string[] => cells.flatMap(({ source }) => source.match(/\p{L}+/gu) ?? []);
  const [before, after] = [words(sent), new Set(words(result))];
  return before.filter((word) => after.has(word)).length >= before.length * LEAST_SHARE_OF_WORDS;
}
