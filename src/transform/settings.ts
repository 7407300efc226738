import type { ShapesOf } from "../pairing/shape.ts";

export interface TransformSettings {
  /** Commands that the notebook is sent through, in order. */
  readonly pipe?: readonly string[];
}

export const TRANSFORM_SETTINGS: ShapesOf<TransformSettings> = {
  pipe: {
    type: "array",
    items: { type: "string" },
    description: "Commands that the notebook is sent through, in order.",
  },
};
