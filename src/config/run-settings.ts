import type { ShapesOf } from "./shape.ts";

export const RUN_MODES = ["force", "auto", "cache", "off"] as const;
export type RunMode = (typeof RUN_MODES)[number];

/** The `[run]` table of a config file. */
export interface RunSettings {
  readonly mode?: RunMode;
  readonly timeout?: number;
  readonly startup_timeout?: number;
  readonly allow_errors?: boolean;
  readonly in_temp?: boolean;
  readonly run_path?: string;
  readonly exclude?: readonly string[];
  readonly kernel?: string;
  readonly kernel_aliases?: Readonly<Record<string, string>>;
  readonly server?: string;
  readonly jobs?: number;
}

export const RUN_SETTINGS: ShapesOf<RunSettings> = {
  mode: { type: "string", enum: RUN_MODES, description: "Which notebooks are executed. Default: force." },
  timeout: { type: "number", minimum: 0, description: "Seconds that one cell may take; 0 for no limit. Default: 30." },
  startup_timeout: {
    type: "number",
    minimum: 0,
    description: "Seconds that a kernel may take to start; 0 for no limit. Default: 60.",
  },
  allow_errors: { type: "boolean", description: "Keep a cell's error as its output, and go on." },
  in_temp: { type: "boolean", description: "Run each notebook in an empty temporary folder." },
  run_path: { type: "string", description: "The folder to run in, from the notebook's own or from the server's root." },
  exclude: { type: "array", items: { type: "string" }, description: "Globs of notebooks that are never executed." },
  kernel: { type: "string", description: "The kernel to run on, whichever the notebook names." },
  kernel_aliases: {
    type: "object",
    additionalProperties: { type: "string" },
    description: "Regular expressions for a notebook's kernel name, each with the kernel to use in its place.",
  },
  server: { type: "string", description: "The URL of a Jupyter Server or Kernel Gateway to run on." },
  jobs: { type: "integer", minimum: 1, description: "How many notebooks run at once. Default: 1." },
};

/** MyST-NB's names for those of them that a notebook may set in its `mystnb` metadata. */
export const MYSTNB_RUN_KEYS = {
  execution_mode: "mode",
  execution_timeout: "timeout",
  execution_allow_errors: "allow_errors",
  execution_in_temp: "in_temp",
} as const;

/** Whether a run does what a MyST-NB setting asks. It always stops at an error, and shows its traceback. */
export function isHonouredByRun(key: string, value: unknown): boolean {
  const isAlwaysOn = key === "execution_raise_on_error" || key === "execution_show_tb";
  return isAlwaysOn ? value === true : Object.hasOwn(MYSTNB_RUN_KEYS, key);
}
