import type { Shape, ShapesOf } from "./shape.ts";
import type { Size } from "./size.ts";

export const FMT_LANGUAGES = ["python", "markdown", "javascript", "typescript", "json", "css", "html"] as const;
export type FmtLanguage = (typeof FMT_LANGUAGES)[number];

export interface FmtSettings {
  readonly line_length?: number;
  readonly languages?: readonly FmtLanguage[];
  readonly skip_tags?: readonly string[];
}

export interface StripSettings {
  readonly keep_output?: boolean;
  readonly keep_count?: boolean;
  readonly max_size?: Size;
  readonly keep_output_type?: readonly string[];
  readonly drop_output_type?: readonly string[];
  readonly extra_keys?: readonly string[];
  readonly keep_metadata_keys?: readonly string[];
  readonly drop_empty_cells?: boolean;
  readonly drop_tagged_cells?: readonly string[];
  readonly strip_init_cells?: boolean;
  readonly normalize_kernel?: boolean;
}

export interface GuardSettings {
  readonly max_output_size?: Size;
  readonly forbid_errors?: boolean;
  readonly require_order?: boolean;
  readonly stale?: boolean;
}

/** `fmt` and `strip` are switches beside their options, so that options can be set without turning either on. */
export interface TransformSettings {
  readonly pipe?: readonly string[];
  readonly check?: readonly string[];
  readonly pipe_fmt?: string;
  readonly command_timeout?: number;
  readonly fmt?: boolean;
  readonly fmt_options?: FmtSettings;
  readonly strip?: boolean;
  readonly strip_options?: StripSettings;
  readonly guards?: GuardSettings;
}

const flag = (description: string): Shape => ({ type: "boolean", description });
const strings = (description: string): Shape => ({ type: "array", items: { type: "string" }, description });
const size = (description: string): Shape => ({
  anyOf: [{ type: "integer", minimum: 0 }, { type: "string" }],
  description: `${description} In bytes, or as "500k" or "2M".`,
});

const FMT_SETTINGS: ShapesOf<FmtSettings> = {
  line_length: { type: "integer", minimum: 1, description: "Line length for Python, in place of Ruff's or Black's." },
  languages: {
    type: "array",
    items: { type: "string", enum: FMT_LANGUAGES },
    description: "Format only the cells in these languages.",
  },
  skip_tags: strings("Tags that keep a cell from being formatted, beside no-fmt."),
};

const STRIP_SETTINGS: ShapesOf<StripSettings> = {
  keep_output: flag("Keep outputs."),
  keep_count: flag("Keep execution counts."),
  max_size: size("Keep outputs up to this size."),
  keep_output_type: strings("Types of output to keep, such as error or stream:stdout."),
  drop_output_type: strings("Types of output to remove even where outputs are kept."),
  extra_keys: strings("More metadata to remove, such as metadata.colab or cell.metadata.id."),
  keep_metadata_keys: strings("Metadata to keep that is removed by default."),
  drop_empty_cells: flag("Remove cells that hold only white space."),
  drop_tagged_cells: strings("Remove cells with one of these tags."),
  strip_init_cells: flag("Remove the outputs of cells marked init_cell too."),
  normalize_kernel: flag("Remove the language's version, and give a Python kernel its default name."),
};

const GUARD_SETTINGS: ShapesOf<GuardSettings> = {
  max_output_size: size("Fail when a cell's outputs are larger than this."),
  forbid_errors: flag("Fail when a cell's output is an error."),
  require_order: flag("Fail when cells were run out of order."),
  stale: flag("Fail when a cell's outputs are from an earlier version of its code."),
};

export const TRANSFORM_SETTINGS: ShapesOf<TransformSettings> = {
  pipe: strings("Commands that the notebook is sent through, in order."),
  check: strings("Commands that must accept the notebook."),
  pipe_fmt: { type: "string", description: "The format in which commands get the notebook. Default: auto:percent." },
  command_timeout: {
    type: "number",
    minimum: 0,
    description: "Seconds that a command may take on one notebook; 0 for no limit. Default: 300.",
  },
  fmt: flag("Format cells in hook, sync and check."),
  fmt_options: { type: "object", properties: FMT_SETTINGS, description: "How cells are formatted." },
  strip: flag("Remove outputs and noisy metadata in hook, sync and check."),
  strip_options: { type: "object", properties: STRIP_SETTINGS, description: "What is stripped." },
  guards: { type: "object", properties: GUARD_SETTINGS, description: "What a notebook's outputs must satisfy." },
};

/** Whether `transform` would do anything, so that a plain sync need not load it. */
export function hasTransforms({ pipe = [], check = [], fmt, strip, guards = {} }: TransformSettings): boolean {
  const guarded = Object.values(guards).some((value) => value !== false && value !== undefined);
  return pipe.length > 0 || check.length > 0 || fmt === true || strip === true || guarded;
}
