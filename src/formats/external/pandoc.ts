import type { Notebook } from "../../notebook/model.ts";
import { listed } from "../catalogue.ts";
import type { FormatContext, TextFormat, TextNotebook, WrittenText } from "../format.ts";
import { NO_COMMENT, readHeader } from "../header.ts";
import { textLines } from "../lines.ts";
import { modernised, withKnownFormat, withRepresentation } from "../notebook-metadata.ts";
import { inputsOf, notebookFrom, shownMetadata, textFrom } from "./exchange.ts";

const OPTIONS = ["--standalone", "--markdown-headings=atx", "--wrap=preserve", "--preserve-tabs"];
const FILTER = "filter.lua";

// Pandoc would copy each image that is a file into the notebook, wherever the file is, and fail on a missing one.
// It leaves an address alone, so every image is given one while pandoc reads.
const ADDRESS = "about:nbpair-image:";
const READING = `
function Image(image)
  image.src = "${ADDRESS}" .. image.src
  return image
end
function Div(div)
  if not (div.classes:includes("cell") and div.classes:includes("code")) then return nil end
  div.content = div.content:filter(function(block) return not (block.t == "Div" and block.classes:includes("output")) end)
  return div
end
`;

// For Jupytext, the format's version is pandoc's.
const WRITING = `
function Meta(meta)
  local settings = meta.jupyter and meta.jupyter.jupytext
  local representation = settings and settings.text_representation
  if not (representation and representation.format_version) then return nil end
  representation.format_version = tostring(PANDOC_VERSION)
  return meta
end
`;

/** Pandoc's Markdown, with each cell in a div. */
export const pandoc: TextFormat = {
  ...listed("pandoc"),
  read,
  write,
  recognises: (text) => text.split("\n").some((line) => line.startsWith(":::") && /[{ ]\.cell[ }]/.test(line)),
};

function call(from: string, to: string, input: string, filter: string): Parameters<typeof textFrom>[0] {
  return {
    program: "pandoc",
    args: ["input", "--output", "output", "--from", from, "--to", to, "--lua-filter", FILTER, ...OPTIONS],
    files: { input, [FILTER]: filter },
    result: "output",
  };
}

function read(text: string, context: FormatContext): TextNotebook {
  // Our reader names the line of a broken header, and puts a bound on YAML's aliases.
  readHeader(textLines(text), NO_COMMENT);
  const notebook = notebookFrom(call("markdown", "ipynb", text, READING), context);
  // Pandoc makes up a random id for a cell that has none.
  const words = new Set(text.match(/[\w-]+/g));
  const cells = notebook.cells.map((cell) => ({
    ...cell,
    source: cell.type === "markdown" ? cell.source.replaceAll(ADDRESS, "") : cell.source,
    id: cell.id !== undefined && words.has(cell.id) ? cell.id : undefined,
  }));
  const metadata = withKnownFormat(modernised(notebook.metadata), context.extension, pandoc.name);
  return { notebook: { ...notebook, cells, metadata }, warnings: [] };
}

function write(notebook: Notebook, context: FormatContext): WrittenText {
  const metadata = withRepresentation(modernised(notebook.metadata), ".md", pandoc.name, "pandoc's");
  const inputs = inputsOf(notebook, shownMetadata(metadata, context), context);
  return { text: textFrom(call("ipynb", "markdown", inputs, WRITING), context) };
}
