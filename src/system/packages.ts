import { createRequire } from "node:module";

/** Loads an installed package, or finds a file in one, without putting it in the bundle. */
export const installed = createRequire(import.meta.url);
