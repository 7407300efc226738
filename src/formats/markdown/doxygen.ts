// With `doxygen_equation_markers`, a text spells a notebook's maths as Doxygen does.
import { field } from "../../notebook/json.ts";
import type { Style } from "../syntax.ts";

const isWanted = ({ options }: Style): boolean => Boolean(field(options, "doxygen_equation_markers"));

export function withDoxygenMaths(lines: string[], style: Style): string[] {
  if (!isWanted(style)) return lines;
  let inDisplay = false;
  const spelled = (sign: string): string => {
    if (sign === "$") return "\\f$";
    inDisplay = !inDisplay;
    return inDisplay ? "\\f[" : "\\f]";
  };
  return lines.map((line) => line.replace(/(?<!\\)\$\$?/g, spelled));
}

export function withDollarMaths(lines: string[], style: Style): string[] {
  if (!isWanted(style)) return lines;
  return lines.map((line) => line.replace(/\\f[$[\]]/g, (sign) => (sign.endsWith("$") ? "$" : "$$")));
}
