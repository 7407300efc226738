// Weave.jl's Markdown: a code cell is a chunk, such as ```julia; echo=false or ```{julia, label, echo=false}.
import type { Json } from "../../notebook/json.ts";
import { Problem } from "../../notebook/problem.ts";
import { listed } from "../catalogue.ts";
import type { TextFormat } from "../format.ts";
import { findLine } from "../lines.ts";
import { splitArguments, splitAssignment } from "../options/arguments.ts";
import type { Options } from "../options/cell-options.ts";
import { parseLiteral } from "../options/literal.ts";
import { pythonJson } from "../options/python-json.ts";
import { enclosed, fenceFor, type Fences, markdownFormat } from "./syntax.ts";

const OPENING = /^(`{3,})(\{?)julia(?=$|[\s;,}])/;

/** Starts a value that is a Julia expression, which is written back as it was. */
const JULIA_CODE = "#JULIA_CODE#";

function readOptions(text: string, line: number): Options {
  const fail = (cause: string): never => {
    const advice = 'Write them as in ```julia; echo=false, fig_cap="Tides".';
    throw new Problem(`has chunk options that cannot be read: ${cause}`, { line, advice });
  };
  const options: Options = new Map();
  for (const [i, argument] of (splitArguments(text, ",;") ?? fail("a quote or a bracket is not closed")).entries()) {
    const [name, spelled] = splitAssignment(argument) ?? [];
    if (name === undefined || spelled === undefined) {
      options.set("label", i === 0 ? argument : fail("one after the label has no name"));
      continue;
    }
    // A tuple must not come back as an array, nor a `$` lose its escape.
    const value = spelled.startsWith("(") || spelled.includes("$") ? undefined : parseLiteral(spelled);
    options.set(name, value === undefined ? JULIA_CODE + spelled : value);
  }
  return options;
}

function printValue(value: Json): string {
  if (typeof value === "string" && value.startsWith(JULIA_CODE) && !value.includes("\n"))
    return value.slice(JULIA_CODE.length);
  return pythonJson(value).replaceAll("$", "\\u0024");
}

const fences: Fences = {
  opens: (line) => OPENING.test(line),
  read(reading, start) {
    const { lines } = reading;
    const line = (lines[start] ?? "").trimEnd();
    const [opening = "", fence = "", brace] = OPENING.exec(line) ?? [];
    const text = line.slice(opening.length, brace && line.endsWith("}") ? -1 : undefined);
    const options = readOptions(text, start + 1);
    const close = findLine(lines, start + 1, (other) => other.trimEnd() === fence);
    return { type: "code", source: lines.slice(start + 1, close), options, ...enclosed(reading, start, close) };
  },
  write({ type, source, options }) {
    if (type === "raw") return undefined;
    const text = [...options].map(([name, value]) => `${name}=${printValue(value)}`).join(", ");
    const fence = fenceFor(source);
    return { lines: [`${fence}julia${text && `; ${text}`}`].concat(source, fence), opening: 1 };
  },
};

export const weave: TextFormat = markdownFormat(fences, {
  ...listed("weave"),
  version: "1.0",
  commentsMagics: false,
  languageOfText: () => "julia",
});
