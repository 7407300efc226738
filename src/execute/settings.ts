import type { ShapesOf } from "../pairing/shape.ts";

export interface RunSettings {
  readonly timeout?: number;
}

export const RUN_SETTINGS: ShapesOf<RunSettings> = {
  timeout: { type: "number", description: "Seconds that one cell may take." },
};
