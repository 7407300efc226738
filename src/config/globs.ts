import picomatch from "picomatch";

/**
 * Globs as in .gitignore, tested on a relative path with forward slashes: one with no inner slash matches at any
 * depth, one that matches a folder matches all below it, and a later `!glob` takes files out again.
 */
export function compileGlobs(globs: readonly string[]): (file: string) => boolean {
  const rules = globs.map((glob) => {
    const negated = glob.startsWith("!");
    return { negated, matches: picomatch(patternsOf(negated ? glob.slice(1) : glob), { dot: true, nonegate: true }) };
  });
  const otherwise = rules[0]?.negated ?? false;
  return (file) => {
    const rule = rules.findLast(({ matches }) => matches(file.normalize()));
    return rule ? !rule.negated : otherwise;
  };
}

function patternsOf(glob: string): string[] {
  const name = glob.normalize().replace(/\/$/, "");
  if (name === "" || name === ".") return ["**"];
  const placed = name.includes("/") ? name.replace(/^\.?\//, "") : `**/${name}`;
  return glob.endsWith("/") ? [`${placed}/**/*`] : [placed, `${placed}/**/*`];
}
