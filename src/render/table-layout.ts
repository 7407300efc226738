// How a table is set on paper, where nothing scrolls. One that is too wide is cut into parts, one below the other, as
// pandas does in a terminal. Widths are in characters.

export interface TableCell<Content> {
  readonly content: Content;
  readonly text: string;
  readonly isHeading: boolean;
  /** How many it spans. */
  readonly columns: number;
  readonly rows: number;
}

export interface TableRow<Content> {
  readonly isHead: boolean;
  readonly cells: readonly TableCell<Content>[];
}

export interface Column {
  /** What it gets of the line, with its padding. */
  readonly width: number;
  /** Whether its cells wrap: not at all, between words, or also inside a word that no column could hold. */
  readonly wraps: "never" | "words" | "anywhere";
}

export interface TablePart<Content> {
  readonly columns: readonly Column[];
  /** One for each row of the table. A place that a neighbour spans has no cell. */
  readonly rows: readonly (readonly (TableCell<Content> | undefined)[])[];
}

const PADDING = 2;
/** A longer word, such as an address, may be broken. No number is that long. */
const LONGEST_WORD = 26;
/** Text wraps down to this width before the table is cut. */
const NARROWEST_TEXT = 14;
/** Further to the right, spans are passed over: a few of them could fill the memory. */
const LAST_SPANNED_COLUMN = 500;

interface Place<Content> {
  readonly cell: TableCell<Content>;
  readonly isInFirstRow: boolean;
}

type Grid<Content> = (Place<Content> | undefined)[][];

interface Measure {
  readonly index: number;
  readonly longestWord: number;
  readonly least: number;
  readonly whole: number;
}

/** Each part fits a line of `room` characters, and starts with the columns that name the rows. */
export function tableParts<Content>(rows: readonly TableRow<Content>[], room: number): TablePart<Content>[] {
  const grid = gridOf(rows);
  const count = grid.reduce((most, places) => Math.max(most, places.length), 0);
  const measures = Array.from({ length: count }, (_, index) => measured(grid, index));
  const body = grid.filter((_, i) => !rows[i]?.isHead);
  const naming = measures.slice(0, namingColumns(body));
  const repeated = sum(naming, "least") <= room / 2 ? naming : [];

  const parts: Measure[][] = [];
  for (const measure of measures) {
    const last = parts.at(-1);
    if (last && sum(last, "least") + measure.least <= room) last.push(measure);
    else parts.push(last ? [...repeated, measure] : [measure]);
  }
  return parts.map((part) => ({ columns: fitted(part, room), rows: grid.map((places) => cellsIn(places, part)) }));
}

function gridOf<Content>(rows: readonly TableRow<Content>[]): Grid<Content> {
  const grid: Grid<Content> = rows.map(() => []);
  for (const [top, { cells }] of rows.entries()) {
    let left = 0;
    for (const cell of cells) {
      while (grid[top]?.[left]) left++;
      const right = Math.max(left + 1, Math.min(left + cell.columns, LAST_SPANNED_COLUMN));
      const bottom = top + (left < LAST_SPANNED_COLUMN ? cell.rows : 1);
      for (const [below, places] of grid.slice(top, bottom).entries()) {
        for (let column = left; column < right; column++) places[column] = { cell, isInFirstRow: below === 0 };
      }
      left = right;
    }
  }
  return grid;
}

function measured(grid: Grid<unknown>, index: number): Measure {
  let longestWord = 0;
  let whole = 0;
  for (const places of grid) {
    const text = places[index]?.cell.text.trim() ?? "";
    whole = Math.max(whole, widthOf(text));
    // A no-break space joins its neighbours into one word.
    for (const word of text.split(/[^\S\u00a0]+/)) longestWord = Math.max(longestWord, widthOf(word));
  }
  const least = Math.min(whole, Math.max(NARROWEST_TEXT, Math.min(longestWord, LONGEST_WORD)));
  return { index, longestWord, least: least + PADDING, whole: whole + PADDING };
}

/** Capitals are wider than digits, and the characters of Chinese, Japanese and Korean twice as wide. */
function widthOf(text: string): number {
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  return Math.ceil(text.length + count(/[A-Zmw%@]/g) / 2 + count(/[\u2e80-\ud7a3\uff01-\uff60]/g));
}

/** Those at the left that hold only headings, as a data frame's index does, or else the first. */
function namingColumns(body: Grid<unknown>): number {
  const holdsValues = (index: number): boolean => body.some((places) => places[index]?.cell.isHeading === false);
  return Math.max(1, body[0]?.findIndex((_, index) => holdsValues(index)) ?? 0);
}

const sum = (measures: readonly Measure[], key: "least" | "whole"): number =>
  measures.reduce((total, measure) => total + measure[key], 0);

/** The room that is left over goes to the columns that wrap, in proportion to what they lack. */
function fitted(part: readonly Measure[], room: number): Column[] {
  const lacking = sum(part, "whole") - sum(part, "least");
  const granted = lacking === 0 ? 1 : Math.max(0, Math.min(1, (room - sum(part, "least")) / lacking));
  return part.map(({ least, whole, longestWord }) => {
    const width = least + granted * (whole - least);
    if (width >= whole) return { width, wraps: "never" };
    return { width, wraps: longestWord + PADDING > width ? "anywhere" : "words" };
  });
}

/** A cell that spans columns stands in the first of them that the part has. */
function cellsIn<Content>(places: Grid<Content>[number], part: readonly Measure[]): (TableCell<Content> | undefined)[] {
  const shown = part.map(({ index }) => places[index]);
  return shown.map((place, i) => (place?.isInFirstRow && place.cell !== shown[i - 1]?.cell ? place.cell : undefined));
}
