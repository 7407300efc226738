import path from "node:path";

/** A path as the user would type it in `cwd`, with `/` on every system. */
export function shownPath(file: string, cwd: string): string {
  return (path.isAbsolute(file) ? path.relative(cwd, file) || "." : file).replaceAll(path.sep, "/");
}
