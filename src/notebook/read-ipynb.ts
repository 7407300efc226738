import { isNumber, type Json, type JsonObject } from "./json.ts";
import { JsonReader, OPEN_OBJECT, parseJsonBytes } from "./json-reader.ts";
import type { Cell, Notebook } from "./model.ts";
import { fromNbformat3 } from "./nbformat3.ts";
import { Problem } from "./problem.ts";
import { readCells } from "./read-cells.ts";
import { readMetadata, readValue, skipValue } from "./read-values.ts";

const RESTORE = "Repair the file, or restore it from git.";

/** Reads the UTF-8 bytes of an .ipynb file. Outputs and attachments are kept as bytes. */
export function readIpynb(bytes: Uint8Array): Notebook {
  try {
    return readNotebook(new JsonReader(bytes));
  } catch (error) {
    throw error instanceof Problem ? explained(error, bytes) : error;
  }
}

function readNotebook(reader: JsonReader): Notebook {
  const { bytes } = reader;
  if (reader.peek() !== OPEN_OBJECT) throw reader.problem('is not a notebook: it does not start with "{"');
  const start = reader.at;
  let cells: Cell[] | undefined;
  let metadata: JsonObject = {};
  let major: Json | undefined;
  let minor: Json | undefined;
  const members = reader.members((key) => {
    if (key === "cells") cells = readCells(reader);
    else if (key === "metadata") metadata = readMetadata(reader);
    else if (key === "nbformat") major = readValue(reader);
    else if (key === "nbformat_minor") minor = readValue(reader);
    else skipValue(reader);
  });
  const end = reader.at;
  reader.finish();
  const version = isNumber(major) ? Number(major) : 4;
  if (version === 3) return fromNbformat3(parseJsonBytes(bytes));
  if (version !== 4)
    throw new Problem(`is in nbformat ${version}, not 3 or 4`, { advice: "Save it again in Jupyter." });
  if (!cells) throw new Problem('is not a notebook: it has no "cells"');
  const value = { cells, metadata, minor: isNumber(minor) ? Number(minor) : 0 };
  return { cells, metadata, minor: value.minor, origin: { bytes, start, end, members, value } };
}

/** Names the usual reasons for which a notebook file holds something else. */
function explained(problem: Problem, bytes: Uint8Array): Problem {
  const text = new TextDecoder().decode(bytes.subarray(0, 1 << 26));
  if (text.trim() === "") return new Problem("is empty", { advice: "Restore it from git, or delete it." });
  if (text.startsWith("version https://git-lfs")) {
    return new Problem("is a Git LFS pointer, not a notebook", { advice: "Fetch the notebook with `git lfs pull`." });
  }
  if (/^\s*<(?:!doctype html|html)/i.test(text.slice(0, 1024))) {
    return new Problem("is a web page, not a notebook", {
      advice: "Download the raw file, not the page that shows it.",
    });
  }
  const marker = text.search(/^<{7}( |\r?$)/m);
  if (marker < 0) return new Problem(problem.message, { ...problem.place, advice: problem.advice ?? RESTORE });
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < marker; at = text.indexOf("\n", at + 1)) line++;
  return new Problem("holds git's conflict markers", { line, advice: "Resolve the conflict first." });
}
