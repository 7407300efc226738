export type { TextFormat } from "./format.ts";
