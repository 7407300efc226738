import { field, isObject, type Json, jsonEqual } from "./json.ts";
import { type JsonLayout, lineStart, printJson } from "./json-printer.ts";
import { type Member, membersAt, OPEN_OBJECT, type Span, viewOf } from "./json-reader.ts";

/** A file in the making: runs of the original bytes, and new text. */
export type Pieces = Uint8Array | string | readonly Pieces[];

/** An object in a JSON file. `depth` is that of the line on which it opens. */
export interface PlacedObject extends Span {
  readonly bytes: Uint8Array;
  readonly members: readonly Member[];
  readonly layout: JsonLayout;
  readonly depth: number;
}

/** The last member of that name, which is the one that counts. */
export const memberNamed = (members: readonly Member[], name: string): Member | undefined =>
  members.findLast(({ key }) => key === name);

export interface Replacement extends Span {
  readonly value: Pieces;
}

/** The bytes at `span`, with some stretches replaced. Those come in order. */
export function withReplaced(bytes: Uint8Array, span: Span, replacements: readonly Replacement[]): Pieces {
  const pieces: Pieces[] = [];
  let from = span.start;
  replacements.forEach(({ start, end, value }) => {
    pieces.push(viewOf(bytes, from, start), value);
    from = end;
  });
  pieces.push(viewOf(bytes, from, span.end));
  return pieces;
}

/** Sets the members in `changes`, removes those that map to undefined, and keeps every other byte. */
export function editObject(object: PlacedObject, changes: ReadonlyMap<string, Pieces | undefined>): Pieces {
  const { bytes, members, layout, depth } = object;
  if (changes.size === 0) return viewOf(bytes, object.start, object.end);
  const onlyReplaces = [...changes].every(([key, value]) => value !== undefined && memberNamed(members, key));
  if (onlyReplaces) {
    const replacements: Replacement[] = [];
    members.forEach(({ key, valueStart, end }) => {
      const value = changes.get(key);
      if (value !== undefined) replacements.push({ start: valueStart, end, value });
    });
    return withReplaced(bytes, object, replacements);
  }
  const entries: { key: string; gap?: Pieces | undefined; body: Pieces }[] = [];
  members.forEach(({ key, start, valueStart, end }, i) => {
    const value = changes.has(key) ? changes.get(key) : viewOf(bytes, valueStart, end);
    const previous = members[i - 1];
    const gap = previous && viewOf(bytes, previous.end, start);
    if (value !== undefined) entries.push({ key, gap, body: [viewOf(bytes, start, valueStart), value] });
  });
  const sorted = members.every(({ key }, i) => key >= (members[i - 1]?.key ?? ""));
  for (const [key, value] of changes) {
    if (value === undefined || memberNamed(members, key)) continue;
    const place = sorted ? entries.findIndex((entry) => entry.key > key) : -1;
    entries.splice(place < 0 ? entries.length : place, 0, { key, body: [JSON.stringify(key) + layout.colon, value] });
  }
  if (entries.length === 0) return "{}";
  const inner = lineStart(layout, depth + 1);
  const first = members[0];
  const last = members.at(-1);
  return [
    first ? viewOf(bytes, object.start, first.start) : `{${inner}`,
    entries.map(({ gap, body }, i) => (i === 0 ? body : [gap ?? layout.comma + inner, body])),
    last ? viewOf(bytes, last.end, object.end) : `${lineStart(layout, depth)}}`,
  ];
}

/** The new value for the member `key` of `parent`, in which whatever equals `before` keeps its bytes. */
export function editValue(parent: PlacedObject, key: string, before: Json | undefined, after: Json): Pieces {
  const { bytes, layout } = parent;
  const depth = parent.depth + 1;
  const member = memberNamed(parent.members, key);
  if (!member || !isObject(before) || !isObject(after)) return printJson(after, layout, depth);
  const span = { start: member.valueStart, end: member.end };
  const isBare = span.end - span.start === "{}".length;
  if (isBare || bytes[span.start] !== OPEN_OBJECT) return printJson(after, layout, depth);
  const object = { bytes, members: membersAt(bytes, span), layout, depth, start: span.start, end: span.end };
  const changes = new Map<string, Pieces | undefined>();
  for (const name of new Set([...Object.keys(before), ...Object.keys(after)])) {
    const was = field(before, name);
    const is = field(after, name);
    if (!jsonEqual(was, is)) changes.set(name, is === undefined ? undefined : editValue(object, name, was, is));
  }
  return editObject(object, changes);
}

/** A list of `items` that opens, separates and closes as the list at `span` does, whose items stand at `old`. */
export function editArray(
  { bytes, layout, depth }: Pick<PlacedObject, "bytes" | "layout" | "depth">,
  span: Span,
  old: readonly Span[],
  items: readonly Pieces[],
): Pieces {
  if (items.length === 0) return "[]";
  const inner = lineStart(layout, depth + 1);
  const first = old[0];
  const second = old[1];
  const last = old.at(-1);
  const opening = first ? viewOf(bytes, span.start + 1, first.start) : inner;
  const usual = first && second ? viewOf(bytes, first.end, second.start) : [layout.comma, opening];
  const gapBefore = (i: number): Pieces => {
    const previous = old[i - 1];
    const current = old[i];
    return previous && current && old.length === items.length ? viewOf(bytes, previous.end, current.start) : usual;
  };
  return [
    "[",
    items.map((item, i) => [i === 0 ? opening : gapBefore(i), item]),
    last ? viewOf(bytes, last.end, span.end) : `${lineStart(layout, depth)}]`,
  ];
}

const encoder = new TextEncoder();

export function joinPieces(pieces: Pieces): Uint8Array {
  return joinRuns(runsOf(pieces));
}

export function runsOf(pieces: Pieces): Uint8Array[] {
  const runs: Uint8Array[] = [];
  let text = "";
  const flush = (): void => {
    if (text !== "") runs.push(encoder.encode(text));
    text = "";
  };
  const add = (piece: Pieces): void => {
    if (typeof piece === "string") text += piece;
    else if (!ArrayBuffer.isView(piece)) piece.forEach(add);
    else if (piece.length > 0) {
      flush();
      runs.push(piece);
    }
  };
  add(pieces);
  flush();
  return runs;
}

export function joinRuns(runs: readonly Uint8Array[]): Uint8Array {
  if (runs.length === 1 && runs[0]) return runs[0];
  const whole = new Uint8Array(runs.reduce((sum, run) => sum + run.length, 0));
  let at = 0;
  for (const run of runs) {
    whole.set(run, at);
    at += run.length;
  }
  return whole;
}
