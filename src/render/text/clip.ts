// Long text loses its middle: a log has its setup at the start, and its result at the end.
import { counted } from "../messages.ts";

const LINES_AT_EACH_END = 20;
const CHARACTERS_AT_EACH_END = 2000;
const WIDEST_LINE = 1000;

export function clipped(text: string): string {
  const lines = text.split("\n").map(clippedLine);
  const head = leading(lines);
  const tail = leading(lines.slice(head.length).reverse()).reverse();
  const leftOut = lines.length - head.length - tail.length;
  if (leftOut <= 1) return lines.join("\n");
  return [...head, `[... ${counted(leftOut, "line")} left out ...]`, ...tail].join("\n");
}

function leading(lines: readonly string[]): string[] {
  let length = 0;
  return lines.slice(0, LINES_AT_EACH_END).filter((line) => (length += line.length) <= CHARACTERS_AT_EACH_END);
}

export function clippedLine(line: string): string {
  if (line.length <= WIDEST_LINE) return line;
  const head = line.slice(0, WIDEST_LINE / 3).replace(/\p{Surrogate}$/u, "");
  const tail = line.slice(-WIDEST_LINE / 3).replace(/^\p{Surrogate}/u, "");
  return `${head} [... ${counted(line.length - head.length - tail.length, "character")} left out ...] ${tail}`;
}
