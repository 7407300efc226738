// Ruff's WebAssembly build formats modules. This makes it treat a cell as the native Ruff treats one in a notebook.
import { dedented } from "../code/indent.ts";
import { Masks } from "../code/masks.ts";
import { bodyOf, lastLineOf, maskPython, withSemicolon } from "../code/python.ts";
import type { Ruff } from "./ruff.ts";
import { Unparsable } from "./messages.ts";

const HASH = { prefix: "#", suffix: "" };
const FIRST_STATEMENT = /^[ \t]*[^\s#]/m;
const STRING_START = /^[(\s]{0,200}[a-z]{0,2}["']/i;
/** Put above a cell's first string, which is no docstring. */
const NOT_THE_TOP = "pass\n";
const HAS_NO_VALUE = /^(?:assert|del|from|global|import|pass|raise|return)\b/;

export function formatPython(source: string, ruff: Ruff): string {
  if (bodyOf(source) === "foreign") return source;
  const masks = new Masks([source], HASH);
  const { text, lines, closingSemicolon } = maskPython(dedented(source), masks);
  const lead = STRING_START.test(text.slice(text.search(FIRST_STATEMENT))) ? NOT_THE_TOP : "";
  let code: string;
  try {
    code = ruff(lead + text)
      .slice(lead.length)
      .replace(/^\n+/, "")
      .replace(/\n$/, "");
  } catch (error) {
    if (!(error instanceof Unparsable) || error.line === undefined) throw error;
    throw new Unparsable(error.message, lines[error.line - (lead ? 1 : 0)] ?? lines.at(-1));
  }
  const formatted = masks.reveal(closingSemicolon && endsInValue(code) ? withSemicolon(code, masks) : code);
  return masks.lost === undefined ? formatted : source;
}

function endsInValue(code: string): boolean {
  const last = lastLineOf(code);
  return last !== undefined && !last.indented && !HAS_NO_VALUE.test(code.slice(last.start, last.end));
}
