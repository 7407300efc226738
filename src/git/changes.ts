/** One line of git's raw diff. Paths are relative to the top of the work tree. */
export interface Change {
  /** `A`, `D`, `M`, `R`, `T` or `U`. */
  readonly status: string;
  readonly path: string;
  /** Differs from `path` only in a rename. */
  readonly formerPath: string;
  /** The blobs before and after the change, if git has them. */
  readonly formerId: string | undefined;
  readonly id: string | undefined;
}

/** How many paths follow a field such as `:100644 100644 a1 b2 R90`. */
export function pathsAfter(head: string): number {
  return /[RC]\d*$/.test(head) ? 2 : 1;
}

export function changeOf(head: string, [formerPath = "", path = formerPath]: readonly string[]): Change {
  const [, , before = "", after = "", status = ""] = head.split(" ");
  const blob = (id: string): string | undefined => (/^0+$/.test(id) ? undefined : id);
  return { status: status.charAt(0), path, formerPath, formerId: blob(before), id: blob(after) };
}

export function parseChanges(raw: string): Change[] {
  const fields = raw.split("\0");
  const changes: Change[] = [];
  for (let at = 0; at + 1 < fields.length;) {
    const head = fields[at++] ?? "";
    changes.push(changeOf(head, fields.slice(at, (at += pathsAfter(head)))));
  }
  return changes;
}

/**
 * What the files of one pair were called before these changes. git finds a rename by likeness, so it may see that of
 * one twin only; a deleted file of the same former name is then the other.
 */
export function formerPaths(paths: readonly string[], changes: readonly Change[]): string[] {
  const renames = changes.filter(({ status, path }) => status === "R" && paths.includes(path));
  const stem = (path: string): string => path.replace(/^.*\//s, "").replace(/\.[^.]*$/, "");
  const ending = (path: string): string => path.slice(path.lastIndexOf("."));
  const formerStems = renames.map(({ formerPath }) => stem(formerPath));
  return paths.map((path) => {
    const own = changes.find((change) => change.path === path);
    if (own?.status !== "A") return own?.formerPath ?? path;
    const isIt = (other: Change): boolean =>
      other.status === "D" && ending(other.path) === ending(path) && formerStems.includes(stem(other.path));
    return changes.find(isIt)?.path ?? path;
  });
}
