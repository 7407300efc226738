import { equalEnds } from "./equal-ends.ts";
import { editArray, memberNamed, type Pieces, type PlacedObject } from "./json-editor.ts";
import { printJson, unicodeEscape } from "./json-printer.ts";
import { JsonReader, OPEN_ARRAY, QUOTE, type Span } from "./json-reader.ts";

// Jupyter stores multi-line text as Python's `splitlines` cuts it, which is at more characters than `\n`.
// eslint-disable-next-line no-control-regex
const LINE_END = /\r\n?|[\n\v\f\x1c-\x1e\x85\u2028\u2029]/g;
const WIDE = /[\x80-\uffff]/;
const ESCAPE = /\\(?:u[\da-fA-F]{4}|.)/g;

/** Multi-line text as the list of lines that an .ipynb file holds. */
export function splitLines(text: string): string[] {
  const lines: string[] = [];
  let start = 0;
  for (LINE_END.lastIndex = 0; LINE_END.test(text); start = LINE_END.lastIndex) {
    lines.push(text.slice(start, LINE_END.lastIndex));
  }
  if (start < text.length) lines.push(text.slice(start));
  return lines;
}

/** The new value for a cell's `source`. Lines that stay keep their bytes, and new ones escape as the old ones did. */
export function editSource(cell: PlacedObject, before: string | undefined, source: string): Pieces {
  const member = memberNamed(cell.members, "source");
  const list = { ...cell, depth: cell.depth + 1 };
  const reader = new JsonReader(cell.bytes, member?.valueStart);
  const first = member && reader.peek();
  if (!member || (first !== QUOTE && first !== OPEN_ARRAY)) return asJupyterWrites(source, list);
  const span = { start: member.valueStart, end: member.end };
  const json = reader.text(span);
  if (before !== undefined && json === asJupyterWrites(before, list)) return asJupyterWrites(source, list);
  const spell = spellerLike(json);
  if (first === QUOTE) return spell(source);

  const spans: Span[] = [];
  reader.items(() => spans.push(reader.skip()));
  const old = reader.strings(span) as string[];
  const spelled = spans.map(({ start, end }) => cell.bytes.subarray(start, end));
  const { head, middle, tail } = keptEnds(old, source);
  const known = new Map(old.map((line, i) => [line, spelled[i]]));
  const fresh = cutLike(old.slice(head, old.length - tail), middle).map((line) => known.get(line) ?? spell(line));
  return editArray(list, span, spans, [...spelled.slice(0, head), ...fresh, ...spelled.slice(old.length - tail)]);
}

function asJupyterWrites(source: string, { layout, depth }: PlacedObject): string {
  return printJson(splitLines(source), layout, depth);
}

/** Not every program stores one line an item, so the items before and after an edit are kept as they were cut. */
function keptEnds(items: readonly string[], source: string): { head: number; middle: string; tail: number } {
  const startsLine = (at: number): boolean => at === 0 || source[at - 1] === "\n";
  const head = { items: 0, end: 0 };
  for (let i = 0, at = 0; i < items.length && source.startsWith(items[i] ?? "", at); i++) {
    at += items[i]?.length ?? 0;
    if (at > head.end && startsLine(at)) Object.assign(head, { items: i + 1, end: at });
  }
  const tail = { items: 0, start: source.length };
  for (let i = items.length - 1, at = source.length; i >= head.items && source.endsWith(items[i] ?? "", at); i--) {
    at -= items[i]?.length ?? 0;
    if (at < head.end) break;
    if (startsLine(at)) Object.assign(tail, { items: items.length - i, start: at });
  }
  return { head: head.items, middle: source.slice(head.end, tail.start), tail: tail.items };
}

/** The text as items. Where the items that it replaces held several lines each, so do the new ones. */
function cutLike(items: readonly string[], text: string): string[] {
  const lines = splitLines(text);
  const old = items
    .map(splitLines)
    .flatMap((item) => item.map((line, i) => ({ line, item, endsItem: i === item.length - 1 })));
  if (old.every(({ endsItem }) => endsItem)) return lines;
  const added = lines.length - old.length;
  const { head, tail } = equalEnds(old, lines, ({ line }, other) => line === other);
  const isInLongItem = (old[head] ?? old.at(-1))?.item.length !== 1;
  const cut = [""];
  lines.forEach((line, i) => {
    const isNew = added !== 0 && i >= head && i < lines.length - tail;
    const before = isNew ? undefined : old[i < head ? i : i - added];
    cut.push(`${cut.pop()}${line}`);
    if (before ? before.endsItem : !isInLongItem) cut.push("");
  });
  return cut.filter((item) => item !== "");
}

function spellerLike(json: string): (text: string) => string {
  const escapes = new Map((json.match(ESCAPE) ?? []).map((escape) => [JSON.parse(`"${escape}"`) as string, escape]));
  const literal = json.replace(ESCAPE, "");
  const onlyAscii = [...escapes.keys()].some((unit) => WIDE.test(unit)) && !WIDE.test(literal);
  // Half of a surrogate pair must not be escaped alone.
  const neverLiteral = [...escapes.keys()].filter(
    (unit) => !/[\w "\ud800-\udfff]/.test(unit) && !literal.includes(unit),
  );
  const toEscape = neverLiteral.map(unicodeEscape).join("") + (onlyAscii ? "\\x80-\\uffff" : "");
  const tokens = new RegExp(`${ESCAPE.source}|[${toEscape}]`, "g");
  return (text) =>
    JSON.stringify(text).replace(tokens, (token) => {
      const unit = token.length > 1 ? (JSON.parse(`"${token}"`) as string) : token;
      return escapes.get(unit) ?? (token.length > 1 ? token : unicodeEscape(unit));
    });
}
