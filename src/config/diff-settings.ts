import type { ShapesOf } from "./shape.ts";

/** The `[diff]` table of a config file. */
export interface DiffSettings {
  readonly ignore_outputs?: boolean;
  readonly ignore_metadata?: boolean;
}

export const DIFF_SETTINGS: ShapesOf<DiffSettings> = {
  ignore_outputs: { type: "boolean", description: "Do not compare outputs." },
  ignore_metadata: { type: "boolean", description: "Do not compare the metadata of notebooks and cells." },
};
