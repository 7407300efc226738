// The files that a hook looks at.
import fs from "node:fs";
import path from "node:path";
import type { Change } from "../../git/changes.ts";
import type { Repository } from "../../git/repository.ts";
import type { Context } from "../../pipeline/context.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { mayBeNotebook, type Selection, selectFiles, withoutExcluded } from "../../pipeline/select.ts";
import { realPath, statsOf } from "../../system/files.ts";

export async function filesOfCommit(
  given: readonly string[],
  { all }: { readonly all?: boolean | undefined },
  repository: Repository,
  context: Context,
): Promise<Selection> {
  const fromGit = (names: readonly string[]): Promise<Selection> => {
    const files = names.filter(mayBeNotebook).map((name) => repository.fileOf(name));
    return withoutExcluded(
      files.filter(isFileOrGone).map((file) => ({ file, isNamed: false })),
      context,
    );
  };
  if (all) return fromGit([...(await checkedOutFiles(repository)), ...(await ignoredNotebooks(repository, context))]);
  // Under pre-commit, no names means that the user's `files` filter let none through.
  if (given.length === 0 && context.env.PRE_COMMIT) return { files: [], findings: [] };

  // Some runners also name files that are staged and gone from the work tree.
  const changeOf = async (file: string): Promise<Change | undefined> =>
    (await repository.staged()).get(repository.relative(path.resolve(context.cwd, file)));
  const present: string[] = [];
  const changes = given.length === 0 ? [...(await repository.staged()).values()] : [];
  for (const file of given) {
    const change = fs.existsSync(path.resolve(context.cwd, file)) ? undefined : await changeOf(file);
    if (change) changes.push(change);
    else present.push(file);
  }
  const staged = changes.filter(({ status }) => status !== "D").map((change) => change.path);
  const named = present.length > 0 ? await selectFiles(present, context) : { files: [], findings: [] };
  const links = await linksTo(
    () => [...staged, ...present.map((file) => repository.relative(path.resolve(context.cwd, file)))],
    repository,
  );
  const others = await fromGit([...staged, ...links]);
  return { files: [...named.files, ...others.files], findings: [...named.findings, ...others.findings] };
}

/** The commit's deletions of files that may have been one of a pair. */
export async function deletedByCommit(repository: Repository): Promise<Change[]> {
  const changes = [...(await repository.staged()).values()];
  return changes.filter((change) => change.status === "D" && mayBeNotebook(change.path));
}

/** A sparse checkout leaves tracked files out. */
async function checkedOutFiles(repository: Repository): Promise<string[]> {
  const [index, staged] = await Promise.all([repository.index(), repository.staged()]);
  const isThere = (name: string): boolean => staged.has(name) || !!statsOf(repository.fileOf(name));
  return [...index.keys()].filter((name) => mayBeNotebook(name) && isThere(name));
}

async function ignoredNotebooks(repository: Repository, context: Context): Promise<string[]> {
  const [{ files }, index] = await Promise.all([selectFiles([repository.top], context), repository.index()]);
  const ignored: string[] = [];
  for (const name of files.map(({ file }) => repository.relative(file)).filter(isIpynb)) {
    if (!index.has(name) && (await repository.ignores(name))) ignored.push(name);
  }
  return ignored;
}

/** A twin can be a symbolic link, and a commit that edits it names only the link's target. */
async function linksTo(targets: () => readonly string[], repository: Repository): Promise<string[]> {
  const links = (await repository.links()).filter(mayBeNotebook);
  const changed = new Set(links.length > 0 ? targets() : []);
  return links.filter((link) => changed.has(repository.relative(realPath(path.join(repository.top, link)))));
}

/** What git holds for a dead link is its target's name, which is no notebook. */
function isFileOrGone(file: string): boolean {
  const stats = statsOf(file);
  if (stats) return !stats.isDirectory();
  try {
    return !fs.lstatSync(file).isSymbolicLink();
  } catch {
    return true;
  }
}
