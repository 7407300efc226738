import { printable } from "../system/printable.ts";

const COLOURS = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 } as const;

export type Colour = keyof typeof COLOURS;
export type Paint = (colour: Colour, text: string) => string;

export function paintFor(stream: { readonly isTTY?: boolean }): Paint {
  const { NO_COLOR, FORCE_COLOR, TERM, GIT_PAGER_IN_USE } = process.env;
  // A diff driver writes to git's pager, which shows colours.
  const isSeen = stream.isTTY || GIT_PAGER_IN_USE === "true";
  const isColoured = !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== "0" : isSeen && TERM !== "dumb");
  return (colour, text) => (isColoured ? `\x1b[${COLOURS[colour]}m${text}\x1b[0m` : text);
}

/** Escapes the text, and colours its lines if it is a diff. */
export function paintedLines(text: string, paint: Paint): string[] {
  const isDiff = /^(@@|--- )/m.test(text);
  return printable(text.replace(/\n$/, ""))
    .split("\n")
    .map((line) => {
      const colour = isDiff ? diffColour(line) : undefined;
      return colour ? paint(colour, line) : line;
    });
}

function diffColour(line: string): Colour | undefined {
  if (/^(--- |\+\+\+ )/.test(line)) return "bold";
  if (line.startsWith("@@")) return "cyan";
  return line.startsWith("+") ? "green" : line.startsWith("-") ? "red" : undefined;
}
