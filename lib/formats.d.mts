// Written by `npm run lib`.
export * from "./formats.cjs";
