import path from "node:path";

/** A path as the user would type it in `cwd`, with `/` on every system. */
export function shownPath(file: string, cwd: string): string {
  if (path.sep === "/" && file.startsWith(`${cwd}/`)) return file.slice(cwd.length + 1);
  return (path.isAbsolute(file) ? path.relative(cwd, file) || "." : file).replaceAll(path.sep, "/");
}
