// Cells' results, kept by their code. Each notebook has a folder, with an `index` and a file for each distinct list of
// outputs or attachments, which is named after its digest. The files are written first and the index is replaced whole,
// so a kill or a full disk leaves the store as it was.
import fs from "node:fs";
import path from "node:path";
import type { Held, Kept, KeptResults, Placed, ResultsChange } from "../decide/results.ts";
import { Carried } from "../notebook/carried.ts";
import type { JsonObject } from "../notebook/json.ts";
import { discard, rename, replaceFile } from "../system/atomic.ts";
import { digestOf } from "../system/digest.ts";
import { isYoungerThan, namesIn, readFile, statsOf } from "../system/files.ts";
import { DAY, makePrivateFolder, storedPath } from "./folder.ts";

/** For each notebook. What a run has just kept stays, whatever its size. */
export const RESULT_LIMITS = { days: 90, cells: 10_000, bytes: 2 ** 30 } as const;
const VERSION = 1;
const INDEX = "index";
/** Of the places that one result has stood at, the first and the latest are remembered. */
const MOST_PLACES = 32;

/** A file of the folder, and its size. */
type Part = readonly [name: string, bytes: number];

interface Entry extends Pick<Kept, "code" | "above" | "among"> {
  readonly id?: string | undefined;
  readonly count: number | null;
  readonly metadata: JsonObject;
  readonly outputs?: Part | undefined;
  readonly attachments?: Part | undefined;
  /** Jupyter's signature of the notebook that it was taken from, which says whether that was trusted. */
  readonly signature?: string | undefined;
  /** When it was last kept, in days since 1970. */
  readonly day: number;
}

interface Index {
  readonly isBare: boolean;
  /** Latest first. */
  readonly entries: readonly Entry[];
}

const today = (): number => Math.floor(Date.now() / DAY);
const isCurrent = ({ day }: Entry): boolean => today() - day <= RESULT_LIMITS.days;
const partsOf = ({ outputs, attachments }: Entry): Part[] => [outputs, attachments].filter((part) => !!part);

const signatures = new WeakMap<Carried, string>();

/** For outputs that have come from a store. */
export function signatureKeptWith(outputs: Carried): string | undefined {
  return signatures.get(outputs);
}

export class Results {
  readonly #folder: string;
  readonly #root: string;

  constructor(folder: string, root: string) {
    this.#folder = path.join(folder, String(VERSION));
    this.#root = root;
  }

  /** `file` is the notebook, with no symbolic link in its path. */
  read(file: string): KeptResults {
    const folder = this.#folderOf(file);
    const { isBare, entries } = readIndex(folder);
    const kept = entries.filter(isCurrent).map((entry): Kept => {
      const { code, above, among, id, count, outputs } = entry;
      return { code, above, among, id, hasResults: count !== null || !!outputs, held: () => heldBy(entry, folder) };
    });
    return { kept, wasBare: isBare, digestOf: (text) => digestOf(text).slice(0, 14) };
  }

  change(file: string, { forgets, keeps, isBare }: ResultsChange, signature?: string): void {
    const folder = this.#folderOf(file);
    if (forgets && statsOf(folder)) fs.rmSync(folder, { recursive: true, force: true });
    const old = readIndex(folder);
    if (keeps.length + old.entries.length === 0) return;
    makePrivateFolder(folder);
    const added = keeps.map((placed) => ({ ...entryOf(placed, folder), signature }));
    const entries = withinLimits(withEntries(old.entries, added), added.length);
    if (JSON.stringify({ isBare, entries }) !== JSON.stringify(old)) writeIndex(folder, { isBare, entries });
    const needed = namesUsedBy(entries);
    for (const name of namesUsedBy(old.entries)) if (!needed.has(name)) discard(path.join(folder, name));
  }

  /** Results that were kept under the new name give way. */
  move(file: string, target: Results, to: string): void {
    const [source, destination] = [this.#folderOf(file), target.#folderOf(to)];
    if (source === destination || !statsOf(source)) return;
    makePrivateFolder(target.#folder);
    fs.rmSync(destination, { recursive: true, force: true });
    rename(source, destination);
  }

  /** Removes what has expired, and what a killed run has left. Returns when the next result expires. */
  tidy(): number {
    let oldest = Infinity;
    for (const name of namesIn(this.#folder)) {
      const folder = path.join(this.#folder, name);
      const old = readIndex(folder);
      const entries = old.entries.filter(isCurrent);
      if (entries.length < old.entries.length) writeIndex(folder, { ...old, entries });
      const [needed, known] = [namesUsedBy(entries), namesUsedBy(old.entries)];
      if (entries.length > 0) needed.add(INDEX);
      for (const each of namesIn(folder).filter((each) => !needed.has(each))) {
        // Another run may be about to list a file that no index knows yet.
        const file = path.join(folder, each);
        if (each === INDEX || known.has(each) || !isYoungerThan(DAY, file)) discard(file);
      }
      if (namesIn(folder).length === 0) fs.rmdirSync(folder);
      oldest = entries.reduce((least, { day }) => Math.min(least, day), oldest);
    }
    return (oldest + RESULT_LIMITS.days + 1) * DAY;
  }

  #folderOf(file: string): string {
    const name = storedPath(this.#root, file);
    return path.join(this.#folder, digestOf(name));
  }
}

/** A damaged index is an empty one. */
function readIndex(folder: string): Index {
  const file = path.join(folder, INDEX);
  const [head, json = ""] = statsOf(file) ? fs.readFileSync(file, "utf8").split("\n") : [];
  return head !== undefined && head === headOf(json) ? (JSON.parse(json) as Index) : { isBare: false, entries: [] };
}

function writeIndex(folder: string, index: Index): void {
  const json = JSON.stringify(index);
  replaceFile(path.join(folder, INDEX), `${headOf(json)}\n${json}\n`);
}

const headOf = (json: string): string => `nbpair-results ${VERSION} ${digestOf(json)}`;

/** Writes the cell's parts, unless they are there already. */
function entryOf({ cell, code, above, among }: Placed, folder: string): Entry {
  const partOf = (value: Carried | undefined): Part | undefined => {
    if (!value || value.isEmpty) return undefined;
    const bytes = value.bytes ?? Buffer.from(JSON.stringify(value.decode()));
    const name = digestOf(bytes);
    if (statsOf(path.join(folder, name))?.size !== bytes.length) fs.writeFileSync(path.join(folder, name), bytes);
    return [name, bytes.length];
  };
  const { id, metadata, executionCount: count = null } = cell;
  const [outputs, attachments] = [partOf(cell.outputs), partOf(cell.attachments)];
  return { code, above: [above], among, id, count, metadata, outputs, attachments, day: today() };
}

function heldBy({ id, count, metadata, outputs, attachments, signature }: Entry, folder: string): Held | undefined {
  const valueOf = ([name]: Part): Carried | undefined => {
    const bytes = readFile(path.join(folder, name))?.bytes;
    if (bytes && digestOf(bytes) === name) return Carried.ofBytes(bytes);
    // A kill or a power cut has damaged it. Once it is gone, it is written again the next time that it is kept.
    discard(path.join(folder, name));
    return undefined;
  };
  const held = { outputs: outputs && valueOf(outputs), attachments: attachments && valueOf(attachments) };
  if (held.outputs && signature !== undefined) signatures.set(held.outputs, signature);
  const isWhole = !outputs === !held.outputs && !attachments === !held.attachments;
  return isWhole ? { id, metadata, executionCount: count, ...held } : undefined;
}

/** A place has one entry, the latest. A result that has stood at several places has one entry for all of them. */
function withEntries(old: readonly Entry[], added: readonly Entry[]): Entry[] {
  const resultOf = ({ code, id, count, outputs, attachments }: Entry): string =>
    [code, id, count, outputs?.[0], attachments?.[0]].join();
  const taken = new Set(added.map(({ code, above }) => code + above.join()));
  const results = new Map<string, Entry>();
  for (const entry of added) {
    const above = [...(results.get(resultOf(entry))?.above ?? []), ...entry.above];
    results.set(resultOf(entry), { ...entry, above });
  }
  for (const entry of old) {
    const later = results.get(resultOf(entry));
    const isOwn = (place: string): boolean => !!later?.above.includes(place) || !taken.has(entry.code + place);
    const places = [...new Set([...entry.above.filter(isOwn), ...(later?.above ?? [])])];
    const above = places.filter((_, i) => i === 0 || i > places.length - MOST_PLACES);
    if (above.length > 0) results.set(resultOf(entry), { ...(later ?? entry), above });
  }
  return [...results.values()];
}

function withinLimits(entries: readonly Entry[], justKept: number): Entry[] {
  const counted = new Set<string>();
  let size = 0;
  return entries.filter((entry, rank) => {
    for (const [name, bytes] of partsOf(entry)) {
      if (!counted.has(name)) size += bytes;
      counted.add(name);
    }
    return rank < justKept || (isCurrent(entry) && rank < RESULT_LIMITS.cells && size <= RESULT_LIMITS.bytes);
  });
}

function namesUsedBy(entries: readonly Entry[]): Set<string> {
  return new Set(entries.flatMap(partsOf).map(([name]) => name));
}
