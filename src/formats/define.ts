import type { TextFormat } from "./format.ts";
import { readCells } from "./read-cells.ts";
import type { Syntax } from "./syntax.ts";
import { writeCells } from "./write-cells.ts";

export function formatOf(syntax: Syntax): TextFormat {
  return {
    name: syntax.name,
    extensions: syntax.extensions,
    read: (text, context) => readCells(syntax, text, context),
    write: (notebook, context) => writeCells(syntax, notebook, context),
  };
}
