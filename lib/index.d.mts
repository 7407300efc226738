// Written by `npm run lib`.
export * from "./index.cjs";
