import type { ShapesOf } from "../pairing/shape.ts";

export interface RenderSettings {
  readonly merge_streams?: boolean;
}

export const RENDER_SETTINGS: ShapesOf<RenderSettings> = {
  merge_streams: { type: "boolean", description: "Show the output of each stream as one block." },
};
