/* eslint-disable no-control-regex -- control characters are this file's subject */
import Anser from "anser";

/** One of the 16 colours, which a theme may adjust, or `#rrggbb`. */
export type Colour = number | string;

export interface Style {
  readonly colour?: Colour | undefined;
  readonly background?: Colour | undefined;
  readonly decorations: readonly string[];
}

export interface Run {
  readonly text: string;
  readonly style: Style;
}

const NAMES = ["black", "red", "green", "yellow", "blue", "magenta", "cyan", "white"];
const PLAIN: Style = { decorations: [] };
const ERASE_LINE = "\x00";
const ERASE_REST = "\x01";

/** What a terminal would be left showing, line by line. */
export function terminalLines(printed: string): Run[][] {
  const text = printed
    .replace(/\x1b\][^\x07\x1b\n]*(\x07|\x1b\\)|\x1b[()][A-Z\d]|\x1b(?!\[)|[\x00-\x07\x0b\x0c\x0e-\x1a\x7f]/g, "")
    .replace(/\x1b\[[12]K/g, ERASE_LINE)
    .replace(/\x1b\[0?K/g, ERASE_REST);
  const lines: Run[][] = [[]];
  for (const chunk of Anser.ansiToJson(text, { use_classes: true, remove_empty: true })) {
    const style = chunk.was_processed ? styleOf(chunk) : PLAIN;
    chunk.content.split("\n").forEach((part, i) => {
      if (i > 0) lines.push([]);
      if (part) lines.at(-1)?.push({ text: part, style });
    });
  }
  const shown = lines.map((line) => (line.some((run) => /[\r\b\x00\x01]/.test(run.text)) ? overtyped(line) : line));
  while (shown.at(-1)?.length === 0) shown.pop();
  return shown;
}

export function terminalText(printed: string): string {
  return terminalLines(printed)
    .map((line) => line.map((run) => run.text).join(""))
    .join("\n");
}

function overtyped(line: readonly Run[]): Run[] {
  const cells: Run[] = [];
  let column = 0;
  for (const { text, style } of line) {
    for (const character of text) {
      if (character === "\r") column = 0;
      else if (character === "\b") column = Math.max(0, column - 1);
      else if (character === ERASE_LINE) cells.length = column = 0;
      else if (character === ERASE_REST) cells.length = column;
      else cells[column++] = { text: character, style };
    }
  }
  const runs: { text: string; style: Style }[] = [];
  for (const cell of cells) {
    const last = runs.at(-1);
    if (last?.style === cell.style) last.text += cell.text;
    else runs.push({ ...cell });
  }
  return runs;
}

function styleOf(chunk: Anser.AnserJsonEntry): Style {
  return {
    colour: colourOf(chunk.fg, chunk.fg_truecolor),
    background: colourOf(chunk.bg, chunk.bg_truecolor),
    decorations: chunk.decorations,
  };
}

function colourOf(name: string | null, trueColour: string | null): Colour | undefined {
  if (name === null) return undefined;
  if (trueColour !== null) return hex(trueColour.split(",").map(Number));
  const last = name.slice(name.lastIndexOf("-") + 1);
  if (!name.includes("palette")) return NAMES.indexOf(last) + (name.includes("bright") ? 8 : 0);
  // The 256 colours end in a 6×6×6 cube and 24 greys.
  const index = Number(last);
  if (index >= 232) return hex(Array<number>(3).fill(8 + 10 * (index - 232)));
  const steps = [36, 6, 1].map((size) => Math.floor((index - 16) / size) % 6);
  return hex(steps.map((step) => (step === 0 ? 0 : 55 + 40 * step)));
}

function hex(channels: readonly number[]): string {
  return `#${channels.map((channel) => channel.toString(16).padStart(2, "0")).join("")}`;
}
