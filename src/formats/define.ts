import type { TextFormat } from "./format.ts";
import { textLines } from "./lines.ts";
import { readCells } from "./read-cells.ts";
import { styleOf } from "./style.ts";
import type { Syntax } from "./syntax.ts";
import { writeCells } from "./write-cells.ts";

export function formatOf(syntax: Syntax): TextFormat {
  return {
    name: syntax.name,
    extensions: syntax.extensions,
    read: (text, context) => readCells(syntax, text, context),
    write: (notebook, context) => writeCells(syntax, notebook, context),
    enclosures(text, { notebook, spans = [] }, context) {
      const lines = textLines(text);
      const style = styleOf(syntax, notebook.metadata, context);
      return spans.flatMap((span) => syntax.enclosures(lines, span, style));
    },
  };
}
