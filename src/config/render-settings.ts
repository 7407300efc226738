import path from "node:path";
import type { Shape, ShapesOf } from "./shape.ts";

export const STDERR_MODES = ["show", "remove", "remove-warn", "warn", "error", "severe"] as const;
export type StderrMode = (typeof STDERR_MODES)[number];

export type ChartLibrary = "plotly" | "vega" | "mermaid";

export interface ImageSettings {
  readonly width?: string | number;
  readonly height?: string | number;
  readonly scale?: string | number;
  readonly align?: "left" | "center" | "right";
  readonly classes?: string | readonly string[];
  readonly alt?: string;
}

/** The names are MyST-NB's, where it has the setting. */
export interface RenderSettings {
  readonly output_stderr?: StderrMode;
  readonly merge_streams?: boolean;
  readonly remove_code_source?: boolean;
  readonly remove_code_outputs?: boolean;
  readonly number_source_lines?: boolean;
  readonly scroll_outputs?: boolean;
  readonly code_prompt_show?: string;
  readonly code_prompt_hide?: string;
  readonly render_text_lexer?: string;
  readonly render_error_lexer?: string;
  readonly mime_priority?: readonly string[];
  readonly mime_priority_overrides?: readonly (readonly (string | number | boolean | null)[])[];
  readonly image?: ImageSettings;
  /** Never read from a notebook. Paths start from the config file's folder, or in the library from `root`. */
  readonly plugins?: readonly string[];
  /** Never read from a notebook. */
  readonly widget_scripts?: readonly string[];
  /** Never read from a notebook. */
  readonly chart_scripts?: Readonly<Partial<Record<ChartLibrary, readonly string[]>>>;
}

const STRINGS: Shape = { type: "array", items: { type: "string" } };
const LENGTH: Shape = { anyOf: [{ type: "string" }, { type: "number" }] };

export const RENDER_SETTINGS: ShapesOf<RenderSettings> = {
  output_stderr: { type: "string", enum: STDERR_MODES, description: "What to do with output on standard error." },
  merge_streams: { type: "boolean", description: "Show the output of each stream as one block." },
  remove_code_source: { type: "boolean", description: "Leave out the code of every cell." },
  remove_code_outputs: { type: "boolean", description: "Leave out the outputs of every cell." },
  number_source_lines: { type: "boolean", description: "Number the lines of code." },
  scroll_outputs: { type: "boolean", description: "Put long outputs in a box that scrolls." },
  code_prompt_show: { type: "string", description: "The label of a closed fold. {type} is what it holds." },
  code_prompt_hide: { type: "string", description: "The label of an open fold. {type} is what it holds." },
  render_text_lexer: {
    type: "string",
    description: 'How printed text is coloured: "myst-ansi", "none" or a language.',
  },
  render_error_lexer: { type: "string", description: "The same for tracebacks." },
  mime_priority: { ...STRINGS, description: "MIME types to prefer to all others, best first." },
  mime_priority_overrides: {
    type: "array",
    items: { type: "array", items: { anyOf: [{ type: "string" }, { type: "number" }, { type: "boolean" }] } },
    description: 'Entries of ["html", "latex" or "*", MIME type, rank]. Low ranks win; false never shows the type.',
  },
  image: {
    type: "object",
    properties: {
      width: LENGTH,
      height: LENGTH,
      scale: LENGTH,
      align: { type: "string", enum: ["left", "center", "right"] },
      classes: { anyOf: [{ type: "string" }, STRINGS] },
      alt: { type: "string" },
    },
    description: "How to place the images that cells make.",
  },
  plugins: { ...STRINGS, description: "Modules that export renderers, as paths from this file's folder." },
  widget_scripts: { ...STRINGS, description: "URLs of the scripts that draw widgets on a trusted page." },
  chart_scripts: {
    type: "object",
    properties: { plotly: STRINGS, vega: STRINGS, mermaid: STRINGS },
    description: "URLs of the scripts that draw charts on a trusted page.",
  },
};

/** The `[render]` table among a file's settings, with its paths made absolute. */
export function renderSettingsOf(settings: {
  readonly render?: RenderSettings;
  readonly folder?: string;
}): RenderSettings {
  const { render = {}, folder = "." } = settings;
  return render.plugins ? { ...render, plugins: render.plugins.map((plugin) => path.resolve(folder, plugin)) } : render;
}
