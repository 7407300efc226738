// An attachment belongs to a cell, but it is a line that shows it, and a line can pass into another cell.
import { Carried, membersOf, sameCarried } from "../notebook/carried.ts";
import type { Cell } from "../notebook/model.ts";
import { addTo } from "./sequence-diff.ts";

const SCHEME = "attachment:";

/** A cell as it was, which shows or holds an attachment of some name. */
interface Earlier {
  readonly cell: Cell;
  /** Undefined if its link was broken already. */
  readonly file: Carried | undefined;
}

/**
 * The cells, each with the attachments that its lines show, taken from the `earlier` cells in which those lines stood.
 * An attachment that passes to another cell leaves the one that no longer shows it. One that no line shows stays.
 */
export function withAttachmentsMoved(cells: readonly Cell[], earlier: readonly Cell[]): readonly Cell[] {
  if (!earlier.some(({ attachments }) => attachments)) return cells;
  const untouched = new Set(earlier);
  const showing = cells.filter((cell) => cell.type !== "code" && !untouched.has(cell) && mayLackFiles(cell));
  if (showing.length === 0) return cells;

  const files = new Map(cells.map((cell) => [cell, filesOf(cell)]));
  const changed = new Set<Cell>();
  for (const [name, sources] of byName(earlier)) {
    const holders = (file: Carried): Cell[] => cells.filter((cell) => isSameFile(files.get(cell)?.get(name), file));
    const isUnshown = ({ file }: Earlier): boolean => !!file && !holders(file).some((cell) => linksTo(cell, name) > 0);
    const give = (cell: Cell, file: Carried): void => {
      for (const holder of holders(file).filter((other) => linksTo(other, name) === 0)) {
        files.get(holder)?.delete(name);
        changed.add(holder);
      }
      const own = files.get(cell);
      own?.set(freeName(name, own), file);
      changed.add(cell);
    };
    for (const cell of showing.filter((each) => linksTo(each, name) > 0)) {
      const isLacking = !files.get(cell)?.has(name);
      // Jupyter calls every pasted picture image.png, so two cells that are joined may each bring one.
      const joined = linksTo(cell, name) > 1 ? sources.filter((one) => sharedLines(one.cell, cell) > 0) : [];
      const { file } = (isLacking && likeliest(sources, cell, isUnshown)) || {};
      if (file) give(cell, file);
      for (const other of joined)
        if (other.file && isUnshown(other) && !holds(files.get(cell), other.file)) give(cell, other.file);
    }
  }
  return cells.map((cell) => (changed.has(cell) ? { ...cell, attachments: attachmentsOf(files.get(cell)) } : cell));
}

/** Whether it has more links than attachments that they show. */
function mayLackFiles(cell: Cell): boolean {
  const links = cell.source.split(SCHEME).length - 1;
  return links > 0 && links > [...filesOf(cell).keys()].filter((name) => linksTo(cell, name) > 0).length;
}

function byName(earlier: readonly Cell[]): Map<string, Earlier[]> {
  const found = new Map<string, Earlier[]>();
  for (const cell of earlier) for (const [name, file] of filesOf(cell)) addTo(found, name, { cell, file });
  for (const cell of earlier.filter(({ source }) => source.includes(SCHEME))) {
    const own = filesOf(cell);
    for (const [name, list] of found)
      if (!own.has(name) && linksTo(cell, name) > 0) list.push({ cell, file: undefined });
  }
  return found;
}

/** The one that shares most lines with the cell. Of equals, one whose file no cell shows any more. */
function likeliest(sources: readonly Earlier[], cell: Cell, isUnshown: (one: Earlier) => boolean): Earlier | undefined {
  const counts = sources.map((one) => sharedLines(one.cell, cell));
  const most = counts.reduce((a, b) => Math.max(a, b), 0);
  const best = sources.filter((_, i) => counts[i] === most);
  return best.find(isUnshown) ?? best[0];
}

function sharedLines(a: Cell, b: Cell): number {
  const lines = new Set(a.source.split(/\r?\n/));
  return b.source.split(/\r?\n/).filter((line) => line.trim() !== "" && lines.has(line)).length;
}

/** How often the cell links to the attachment. In a link its name may be percent-encoded. */
export function linksTo({ source }: Cell, name: string): number {
  const startsWithName = (link: string): boolean =>
    [link, link.replace(/(?:%[\da-f]{2})+/gi, decoded)].some(
      (spelling) => spelling.startsWith(name) && !/[\w.-]/.test(spelling.charAt(name.length)),
    );
  return source.split(SCHEME).slice(1).filter(startsWithName).length;
}

function decoded(escapes: string): string {
  const bytes = escapes.split("%").slice(1);
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => parseInt(byte, 16)));
}

function freeName(name: string, taken: ReadonlyMap<string, Carried>): string {
  let free = name;
  for (let number = 2; taken.has(free); number++) free = name.replace(/(\.\w+)?$/, `-${number}$1`);
  return free;
}

const isSameFile = (a: Carried | undefined, b: Carried): boolean => a !== undefined && sameCarried(a, b);

const holds = (files: ReadonlyMap<string, Carried> | undefined, file: Carried): boolean =>
  [...(files?.values() ?? [])].some((own) => isSameFile(own, file));

const filesOf = ({ attachments }: Cell): Map<string, Carried> => membersOf(attachments);

function attachmentsOf(files: ReadonlyMap<string, Carried> | undefined): Carried | undefined {
  if (!files?.size) return undefined;
  return Carried.of(Object.fromEntries([...files].map(([name, file]) => [name, file.decode()])));
}
