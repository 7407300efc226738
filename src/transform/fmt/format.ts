// `nbpair fmt`: which formatter gets which cell.
import type { Cell, Notebook } from "../../notebook/model.ts";
import { notFormatted, Unparsable } from "./messages.ts";
import { normaliseLineEnds } from "../../system/line-ends.ts";
import { hasTag, withCells, withSource } from "../cells.ts";
import { cellsInBlocks } from "../code/indent.ts";
import { canonicalName, languagesOf } from "../code/language.ts";
import { unknownLanguage } from "../messages.ts";
import { FMT_LANGUAGES, type FmtLanguage, type FmtSettings } from "../../config/transform-settings.ts";
import { placeOf, type Spot, type Subject, type Transformed } from "../../twin/subject.ts";
import { Formatters } from "./formatters.ts";
import { isPythonScript, spacedForTwin, withFormattedGaps } from "./python-twin.ts";
import { isExcludedByRuff, type RuffCall } from "./ruff-settings.ts";

const OPT_OUT = "no-fmt";

/** `magic` is the line, such as `%%html`, that names the language. */
interface Content {
  readonly language: FmtLanguage;
  readonly magic: string;
}

/** Without a `call`, the notebook is not named, as in Ruff's own hook, which forces its exclusions. */
export async function formatNotebook(
  given: Notebook,
  subject: Subject,
  settings: FmtSettings = {},
  call: RuffCall = { cwd: process.cwd(), named: [] },
): Promise<Transformed> {
  const { line_length, languages: asked = FMT_LANGUAGES, skip_tags = [] } = settings;
  const languages = asked.filter((language) => language !== "python" || !isExcludedByRuff(subject, call));
  const written = languagesOf(given, subject);
  const wantsPython = languages.includes("python");
  const twin = wantsPython && written.main === "python" ? subject.twins?.find(isPythonScript) : undefined;
  const formatters = new Formatters(subject, { call, lineLength: line_length, hasScript: twin !== undefined });
  const inBlocks = cellsInBlocks(written.main === "python" ? given.cells : [], subject);
  const wanted = (cell: Cell): Content | undefined => {
    const isLeft = hasTag(cell, OPT_OUT, ...skip_tags) || inBlocks.has(cell);
    const content = isLeft ? undefined : contentOf(cell, written.of(cell));
    return content && languages.includes(content.language) ? content : undefined;
  };

  const cells: Cell[] = [];
  const unparsed: (Spot & { readonly reason: string })[] = [];
  for (const [index, cell] of given.cells.entries()) {
    const content = wanted(cell);
    try {
      cells.push(content ? withSource(cell, await formatCell(cell.source, content, formatters)) : cell);
    } catch (error) {
      if (!(error instanceof Unparsable)) throw error;
      const line = error.line === undefined ? undefined : error.line + (content?.magic ? 1 : 0);
      unparsed.push({ cell: index, line, reason: error.message });
      cells.push(cell);
    }
  }

  const isPython = (cell: Cell): boolean => wanted(cell)?.language === "python";
  const spaced = twin ? spacedForTwin({ ...given, cells }, twin, formatters.script, isPython).cells : cells;
  const changed = given.cells.map((cell, i) => withSource(cell, spaced[i]?.source ?? cell.source));
  const notebook = withCells(given, changed);
  // The lines of a text that is about to change would mislead.
  const placed = notebook === given ? subject : { ...subject, locate: undefined };
  const findings = unparsed.map((spot) => ({ ...notFormatted(spot.reason), ...placeOf(placed, spot) }));
  return {
    notebook,
    findings: wantsPython && written.main === undefined ? [unknownLanguage(subject.file), ...findings] : findings,
    finishText: twin && ((text, dialect) => withFormattedGaps(text, dialect, formatters.script)),
  };
}

function contentOf(cell: Cell, language: string | undefined): Content | undefined {
  if (cell.type !== "code") return cell.type === "markdown" ? { language: "markdown", magic: "" } : undefined;
  const known = (name: string | undefined): FmtLanguage | undefined => FMT_LANGUAGES.find((each) => each === name);
  const own = known(language);
  const [magic, name = ""] = /^%%(\w+)\b[^\r\n]*\r?\n/.exec(cell.source) ?? [];
  if (magic === undefined) return own && { language: own, magic: "" };
  const named = known(canonicalName(name));
  if (named !== undefined && named !== "python") return { language: named, magic };
  return own === "python" ? { language: own, magic: "" } : undefined;
}

async function formatCell(source: string, { language, magic }: Content, formatters: Formatters): Promise<string> {
  const { text, restore } = normaliseLineEnds(source.slice(magic.length));
  if (magic !== "" && text.trim() === "") return source;
  const formatted = await formatters.cell(text, language);
  return formatted === text ? source : magic + restore(formatted);
}
