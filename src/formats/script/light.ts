// Scripts in which blank lines part the cells, and `# +` and `# -` enclose a cell only where that is not enough.
import { without } from "../../notebook/json.ts";
import { listed } from "../catalogue.ts";
import { formatOf } from "../define.ts";
import type { TextFormat } from "../format.ts";
import { withSettings } from "../header.ts";
import type { Style, Syntax } from "../syntax.ts";
import { readLightCell } from "./light-read.ts";
import { writeBody, writeLightCell } from "./light-write.ts";
import { startsParagraph, stringsWithMarkers } from "./strings.ts";

const syntax: Syntax = {
  ...listed("light"),
  version: "1.5",
  commentsMagics: true,
  reader: (reading) => (start) => readLightCell(reading, start),
  enclosures: (lines, span, { language }) =>
    stringsWithMarkers(lines, span, language, (at) => startsParagraph(lines, at)),
  write: writeLightCell,
};

export const light: TextFormat = formatOf(syntax);

const withoutMarkers = <S extends Style>(style: S): S => ({
  ...style,
  options: without(style.options, "cell_markers"),
});

export const nomarker: TextFormat = formatOf({
  ...syntax,
  name: "nomarker",
  version: "1.0",
  reader: (reading) => syntax.reader(withoutMarkers(reading)),
  write(cell, style) {
    if (cell.type === "markdown") cell.options.clear();
    return writeBody(cell, withoutMarkers(style));
  },
});

/** The light format of a text that was found to hold an editor's folding markers. */
export function lightWithMarkers(markers: string): TextFormat {
  const settings = { cell_markers: markers };
  return {
    ...light,
    read(text, context) {
      const read = light.read(text, { ...context, options: { ...context.options, ...settings } });
      return { ...read, notebook: { ...read.notebook, metadata: withSettings(read.notebook.metadata, settings) } };
    },
    write: (notebook, context) => light.write(notebook, { ...context, options: { ...context.options, ...settings } }),
  };
}
