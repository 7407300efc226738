// A notebook's formatters. Each is set up when it is first needed, and is not asked what it has answered before.
import type { FmtLanguage } from "../../config/transform-settings.ts";
import type { Subject } from "../../twin/subject.ts";
import { Answers, type Formatter } from "./answers.ts";
import { formatMarkdown, withTrimmedLines } from "./markdown-cell.ts";
import { prettierFor } from "./prettier.ts";
import { formatPython } from "./python-cell.ts";
import { type Ruff, ruffFor } from "./ruff.ts";
import type { RuffCall } from "./ruff-settings.ts";

const MAX_ROUNDS = 4;

type Format = (text: string) => string | Promise<string>;

export interface FormatterSettings {
  readonly call: RuffCall;
  readonly lineLength: number | undefined;
  /** Whether a Python script holds the prose, as comments. */
  readonly hasScript: boolean;
}

export class Formatters {
  readonly #subject: Subject;
  readonly #settings: FormatterSettings;
  readonly #ofCells = new Map<FmtLanguage, { readonly format: Format; readonly answers: Answers }>();

  constructor(subject: Subject, settings: FormatterSettings) {
    this.#subject = subject;
    this.#settings = settings;
  }

  /** `text` is a cell's, with `\n` line ends. */
  async cell(text: string, language: FmtLanguage): Promise<string> {
    const { format, answers } = this.#ofCells.get(language) ?? (await this.#setUp(language));
    const known = answers.get(text);
    if (known !== undefined) return known;
    try {
      const formatted = await untilStable(text, format);
      // The result is what the next run will be given.
      if (formatted !== text) answers.set(formatted, formatted);
      return answers.set(text, formatted);
    } catch (error) {
      return answers.fail(text, error);
    }
  }

  readonly script: Ruff = (code) => {
    const { key, format } = ruffFor(this.#subject, this.#settings.call, this.#settings.lineLength);
    const answers = new Answers(["script", key]);
    const known = answers.get(code);
    if (known !== undefined) return known;
    try {
      return answers.set(code, format(code));
    } catch (error) {
      return answers.fail(code, error);
    }
  };

  async #setUp(language: FmtLanguage): Promise<{ readonly format: Format; readonly answers: Answers }> {
    const { key, format } = await this.#formatterFor(language);
    const formatter = { format, answers: new Answers(["cell", key]) };
    this.#ofCells.set(language, formatter);
    return formatter;
  }

  async #formatterFor(language: FmtLanguage): Promise<Formatter<Format>> {
    const { call, lineLength, hasScript } = this.#settings;
    if (language === "python") {
      const ruff = ruffFor(this.#subject, call, lineLength);
      return { key: ruff.key, format: (text) => formatPython(text, ruff.format) };
    }
    const prettier = await prettierFor(this.#subject, language);
    if (language !== "markdown") return prettier;
    return {
      key: [prettier.key, hasScript],
      format: async (text) => formatMarkdown(hasScript ? await withTrimmedLines(text) : text, prettier.format),
    };
  }
}

/** Formatters may change their own result, and a cell that they never leave alone would fail every commit. */
async function untilStable(given: string, format: Format): Promise<string> {
  let text = given;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const formatted = await format(text);
    if (formatted === text) return text;
    text = formatted;
  }
  return given;
}
