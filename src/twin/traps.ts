// An edit must not change the meaning of lines that it left alone. A quote or a fence that is left open does: it takes
// the cells below it in. So does a line above the header, which makes a cell of the header.
import type { Dialect, Enclosure } from "../formats/format.ts";
import { isBlank, textLines } from "../formats/lines.ts";
import { commonPairs } from "../merge/sequence-diff.ts";
import type { Finding } from "../notebook/finding.ts";
import type { Notebook } from "../notebook/model.ts";
import { agrees } from "./agreement.ts";
import { type ParsedText, parseIfReadable, statedMetadata } from "./parsed-text.ts";
import { metadataToWrite, writeText } from "./round-trip.ts";

/**
 * Why a text must not be followed, if it must not. `agreed` is the notebook that it last agreed with, if there is one.
 * A trap that this notebook has already is no reason, until a marker is typed into it.
 */
export function trapIn(parsed: ParsedText, agreed: Notebook | undefined): Finding | undefined {
  const enclosures = enclosuresOf(parsed);
  const header = strayHeader(parsed, agreed);
  if ((!header && enclosures.length === 0) || (agreed && agrees(agreed, parsed))) return undefined;
  if (header) return header;

  const before = agreed && textOf(agreed, parsed);
  const trap = enclosures.find(before ? isTrapSince(before, parsed) : ({ isClosed }) => !isClosed);
  if (!trap) return undefined;
  return stop(
    trap.start,
    `this ${trap.what} is left open, and takes in the cell that starts on line ${(trap.markers[0] ?? 0) + 1}`,
    `Close the ${trap.what}, or remove its opening.`,
  );
}

/** A warning for each cell that leaves something open in `text`, which was just written from the notebook. */
export function trapsWritten(notebook: Notebook, text: string, dialect: Dialect): Finding[] {
  const parsed = dialect.format.enclosures && parseIfReadable(text, dialect);
  const enclosures = parsed ? enclosuresOf(parsed) : [];
  const fresh = parsed && enclosures.length > 0 ? textOf(notebook, parsed) : undefined;
  if (!fresh) return [];

  // The text may be laid out by hand, so the cells are told apart in a text that is written anew.
  const { spans = [] } = writeText({ ...notebook, metadata: metadataToWrite(notebook.metadata, fresh) }, dialect);
  const cellAt = (line: number): number => spans.findLastIndex(({ start }) => start <= line) + 1;
  const reachesOn = ({ start, markers }: Enclosure): boolean => cellAt(markers.at(-1) ?? start) > cellAt(start);
  const [first] = enclosuresOf(fresh).filter(reachesOn);
  if (!first) return [];
  return [
    {
      kind: "left-open",
      severity: "warning",
      cell: cellAt(first.start),
      message: `leaves ${first.what === "HTML block" ? "an" : "a"} ${first.what} open in its text, which hides the cells below it there`,
      advice: `Close the ${first.what} in this cell. Until then, a clone that has only the text gets those cells wrong.`,
    },
  ];
}

function stop(index: number, message: string, advice: string): Finding {
  return {
    kind: "left-open",
    severity: "attention",
    line: index + 1,
    message,
    advice,
  };
}

function enclosuresOf(parsed: ParsedText): readonly Enclosure[] {
  const { format, context } = parsed.dialect;
  return format.enclosures?.(parsed.text, parsed, context) ?? [];
}

function textOf(notebook: Notebook, like: ParsedText): ParsedText | undefined {
  const { text } = writeText({ ...notebook, metadata: metadataToWrite(notebook.metadata, like) }, like.dialect);
  return parseIfReadable(text, like.dialect);
}

function isTrapSince(before: ParsedText, now: ParsedText): (enclosure: Enclosure) => boolean {
  const lines = textLines(now.text);
  const oldLineOf = new Map(commonPairs(textLines(before.text), lines).map(([old, line]) => [line, old]));
  const wereHidden = new Set(enclosuresOf(before).flatMap(({ markers }) => markers));
  const oldCellOf = (old: number): number => before.spans?.findLastIndex(({ start }) => start <= old) ?? 0;

  return ({ start, close, isClosed, markers }) => {
    if (!isClosed) return markers.some((marker) => !wereHidden.has(oldLineOf.get(marker) ?? -1));
    // Who types both ends means what lies between them, and a string that was moved is still that string.
    const isTypedWhole = !oldLineOf.has(start) && !oldLineOf.has(close);
    if (
      isTypedWhole ||
      before.notebook.cells.some(({ source }) => source.includes(lines.slice(start + 1, close + 1).join("\n")))
    )
      return false;
    const kept = lines
      .slice(start, close + 1)
      .flatMap((line, n) => (isBlank(line) ? [] : (oldLineOf.get(start + n) ?? [])));
    return kept.length > 0 && oldCellOf(kept[0] ?? 0) !== oldCellOf(kept.at(-1) ?? 0);
  };
}

/** A line of three dashes, with its comment signs. */
const RULE = /^([^\w\s-]{0,2}) ?---\s*[^\w\s-]{0,2}$/;
const HEADER_KEY = /^[^\w\s]{0,2} ?(?:jupyter|jupytext|kernelspec):(?: *[\w.-]*) *[^\w\s]{0,2}$/;
const FIRST_LINE = /^#!|coding[:=]/;
const OPENS_EXAMPLE = /^\W{0,3}(?:```|~~~)|"""|'''/g;

/** For a text that has no header where it should, and a notebook's header further down. */
function strayHeader(parsed: ParsedText, agreed: Notebook | undefined): Finding | undefined {
  const { text, spans } = parsed;
  if (!spans || !/(?:jupyter|jupytext|kernelspec):/.test(text) || statedMetadata(parsed)) return undefined;
  const lines = textLines(text);
  const key = lines.findIndex((line) => HEADER_KEY.test(line));
  const rule = lines.slice(0, Math.max(key, 0)).findLastIndex((line) => RULE.test(line));
  if (rule < 0) return undefined;

  // A page about notebooks may show a header, and a notebook may have had one in a cell all along.
  const isExample = lines.slice(0, rule).flatMap((line) => line.match(OPENS_EXAMPLE) ?? []).length % 2 === 1;
  const wasInCell = agreed?.cells.some(({ source }) => source.split("\n").some((line) => HEADER_KEY.test(line)));
  const isBelowMarker = spans.some(({ start, sourceStart }) => start < sourceStart && start < rule);
  if (isExample || (agreed ? wasInCell : isBelowMarker)) return undefined;

  const above = lines.findIndex((line, at) => at > 1 || !FIRST_LINE.test(line));
  if (above < rule) {
    const message = `this line stands above the header on line ${rule + 1}, which would become a cell`;
    return { ...stop(above, message, "Move what stands above the header below it."), kind: "stray-header" };
  }
  const advice = "End it with a line of three dashes, and give each of its lines a comment sign in a script.";
  return { ...stop(rule, "this header is not closed, and would become a cell", advice), kind: "stray-header" };
}
