// Warnings about a text that was read, but perhaps not as its author meant.

export const NEVER_CLOSED = "this cell is never closed, so it runs to the end of the file.";

export const NESTED_CELL =
  "this {code-cell} is inside another block, so it is text and will not run. Move it to the top level.";

export const readAsCommand = (name: string): string =>
  `this comment is read as the shell command "${name}", as Jupytext reads it. ` +
  `If it is a remark, do not start it with "${name}".`;
