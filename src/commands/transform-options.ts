import { Problem } from "../notebook/problem.ts";
import { FMT_LANGUAGES, type FmtLanguage, type TransformSettings } from "../config/transform-settings.ts";
import { bytesIn } from "../config/size.ts";
import { flag, grouped, many, one, type Option, type Options, stringIn, stringsIn, type Values } from "./command.ts";

/** For `fmt` and `strip`. Elsewhere `--check` names a command. */
export const CHECK_ONLY = flag("Write nothing; show what would change, and fail if there is anything");

export const FMT_OPTIONS: Options = grouped("Formatting", {
  "line-length": one("N", "Line length for Python, in place of Ruff's or Black's setting"),
  languages: many("NAMES", `Format only these: ${FMT_LANGUAGES.join(", ")}`),
  "skip-tags": many("TAGS", "Do not format cells with these tags, beside no-fmt"),
});

/** nbstripout takes these lists as several words. */
const outputTypes = (help: string): Option => ({
  ...many("TYPES", help),
  goesOnWith: /^(error|stream|display_data|execute_result)(:\w+)?$/,
});

export const STRIP_OPTIONS: Options = grouped("Stripping", {
  "keep-output": flag("Keep outputs"),
  "keep-count": flag("Keep execution counts"),
  "keep-id": flag("Accepted from nbstripout's users; cell ids always stay"),
  "max-size": one("SIZE", "Keep outputs up to this size, such as 500 or 1k"),
  "keep-output-type": outputTypes("Keep only these outputs, such as error or stream:stdout"),
  "drop-output-type": outputTypes("Remove these outputs even where outputs are kept"),
  "extra-keys": many("KEYS", "Also remove this metadata, such as cell.metadata.id or cell.attachments"),
  "keep-metadata-keys": many("KEYS", "Keep this metadata, such as metadata.widgets"),
  "drop-empty-cells": flag("Remove cells that hold only white space"),
  "drop-tagged-cells": many("TAGS", "Remove cells with one of these tags"),
  "strip-init-cells": flag("Remove the outputs of cells marked init_cell too"),
  "normalize-kernel": flag("Remove the language's version; give a Python kernel its default name"),
});

export const TRANSFORM_OPTIONS: Options = {
  ...grouped("Other programs", {
    pipe: many("CMD", "Send the notebook through a command; {} stands for a temporary file"),
    check: many("CMD", "Fail unless the command accepts the notebook"),
    "pipe-fmt": one("FORMAT", "The format in which commands get the notebook (default: auto:percent)"),
    "command-timeout": one("SECONDS", "Time limit of a command; 0 for none (default: 300)"),
  }),
  ...grouped("Formatting", {
    fmt: flag("Format cells with the built-in Ruff and Prettier"),
    "no-fmt": flag("Do not format, whatever the config says"),
    ...FMT_OPTIONS,
  }),
  ...grouped("Stripping", {
    strip: flag("Remove outputs, execution counts and noisy metadata"),
    "no-strip": flag("Do not strip, whatever the config says"),
    ...STRIP_OPTIONS,
  }),
  ...grouped("Guards", {
    "max-output-size": one("SIZE", "Fail when a cell's outputs are larger than this"),
    "forbid-errors": flag("Fail when a cell's output is an error"),
    "require-order": flag("Fail when cells were run out of order"),
    stale: flag("Fail when a cell's outputs are from an earlier version of its code"),
  }),
};

/** The settings that a command line gives, and no others, to be laid over those of a config file. */
export function transformSettingsFrom(values: Values): TransformSettings {
  const all = (name: string): string[] | undefined =>
    values[name] === undefined ? undefined : stringsIn(values, name);
  const last = (name: string): string | undefined => stringIn(values, name);
  const words = (name: string): string[] | undefined => all(name)?.flatMap((text) => text.match(/\S+/g) ?? []);
  const on = (name: string): true | undefined => (values[name] ? true : undefined);
  const toggle = (name: string): boolean | undefined => (values[`no-${name}`] ? false : on(name));
  const size = (name: string): number | undefined => optional(last(name), bytesIn);
  const number = (name: string, pattern: RegExp): number | undefined =>
    optional(last(name), (text) => {
      if (pattern.test(text)) return Number(text);
      throw new Problem(`"${text}" is no value for --${name}`, { advice: "Give a number, such as 100." });
    });

  const settings = given({
    pipe: all("pipe"),
    check: all("check"),
    pipe_fmt: last("pipe-fmt"),
    command_timeout: number("command-timeout", /^\d+(\.\d+)?$/),
    fmt: toggle("fmt"),
    fmt_options: given({
      line_length: number("line-length", /^[1-9]\d*$/),
      languages: words("languages")?.flatMap((text) => text.split(",").filter(Boolean).map(language)),
      skip_tags: words("skip-tags"),
    }),
    strip: toggle("strip"),
    strip_options: given({
      keep_output: on("keep-output"),
      keep_count: on("keep-count"),
      max_size: size("max-size"),
      keep_output_type: words("keep-output-type"),
      drop_output_type: words("drop-output-type"),
      extra_keys: words("extra-keys"),
      keep_metadata_keys: words("keep-metadata-keys"),
      drop_empty_cells: on("drop-empty-cells"),
      drop_tagged_cells: words("drop-tagged-cells"),
      strip_init_cells: on("strip-init-cells"),
      normalize_kernel: on("normalize-kernel"),
    }),
    guards: given({
      max_output_size: size("max-output-size"),
      forbid_errors: on("forbid-errors"),
      require_order: on("require-order"),
      stale: on("stale"),
    }),
  });
  return settings ?? {};
}

function language(name: string): FmtLanguage {
  const found = FMT_LANGUAGES.find((each) => each === name);
  if (found) return found;
  throw new Problem(`nbpair does not format "${name}"`, { advice: `Choose from ${FMT_LANGUAGES.join(", ")}.` });
}

const optional = <T>(text: string | undefined, read: (text: string) => T): T | undefined =>
  text === undefined ? undefined : read(text);

type Given<T> = { [Key in keyof T]?: Exclude<T[Key], undefined> };

function given<T extends object>(table: T): Given<T> | undefined {
  const entries = Object.entries(table).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Given<T>) : undefined;
}
