import fs from "node:fs";
import path from "node:path";
import { isNotebookExtension } from "../formats/catalogue.ts";
import type { Repository } from "../git/repository.ts";
import { Problem } from "../notebook/problem.ts";
import { spellingOnDisk } from "../pairing/on-disk.ts";
import { isSelected } from "../config/settings.ts";
import { explained, findingOfFailure } from "../system/failure.ts";
import type { Finding } from "../notebook/finding.ts";
import { missingFile, realPath, statsOf } from "../system/files.ts";
import type { Context } from "./context.ts";

export const SKIPPED_FOLDERS = new Set([
  ".git",
  ".ipynb_checkpoints",
  ".virtual_documents",
  "node_modules",
  "__pycache__",
]);
/** A folder that holds one of these is another repository, or an installed environment. */
export const FOREIGN = new Set([".git", "pyvenv.cfg", "conda-meta"]);
/** What macOS, Jupyter and nbpair itself put beside a notebook, under a name with the notebook's extension. */
const BY_PRODUCT = /^\.[_~]|_nbpair_[0-9a-f]{8}\.[^.]+$/;
/** Jupyter's own copies of a notebook and its twins. They carry the notebook's pairing, and git may have been given them. */
const IN_JUPYTERS_FOLDER = /(^|[\\/])\.(ipynb_checkpoints|virtual_documents)[\\/]/;

export interface Selected {
  /** Absolute. */
  readonly file: string;
  /** False for a file that was found in a folder or by a glob. */
  readonly isNamed: boolean;
  /** As they were when it was selected, if that took a look. */
  readonly stats?: fs.Stats | undefined;
}

export interface Selection {
  readonly files: readonly Selected[];
  readonly findings: readonly Finding[];
}

/** The files that paths, folders and globs stand for, less those that the config excludes. No path means `.`. */
export async function selectFiles(paths: readonly string[], context: Context): Promise<Selection> {
  const chosen = new Map<string, Selected>();
  const findings: Finding[] = [];
  for (const given of paths.length > 0 ? paths : ["."]) {
    const typed = path.resolve(context.cwd, given);
    const asTyped = statsOf(typed);
    const file = asTyped ? typed : (spellingOnDisk(typed, context.cwd) ?? typed);
    try {
      const stats = asTyped ?? statsOf(file);
      if (stats && !stats.isDirectory()) chosen.set(file, { file, isNamed: true, stats });
      else {
        const found = stats ? await filesBelow(file, context, findings) : await matching(given, context, findings);
        for (const each of found) chosen.set(each, chosen.get(each) ?? { file: each, isNamed: false });
      }
    } catch (error) {
      findings.push(findingOfFailure(error, file));
    }
  }
  return withoutExcluded([...chosen.values()], context, findings);
}

export async function withoutExcluded(
  all: readonly Selected[],
  context: Context,
  said: Finding[] = [],
): Promise<Selection> {
  const files: Selected[] = [];
  const failures = new Set<unknown>();
  for (const selected of all) {
    try {
      if (isSelected(await context.configs.for(path.dirname(selected.file)), selected.file)) files.push(selected);
    } catch (error) {
      failures.add(error);
    }
  }
  return { files, findings: [...said, ...[...failures].map((error) => findingOfFailure(error))] };
}

export function mayBeNotebook(file: string): boolean {
  const isByProduct = BY_PRODUCT.test(path.basename(file)) || IN_JUPYTERS_FOLDER.test(file);
  return isNotebookExtension(path.extname(file)) && !isByProduct;
}

async function matching(glob: string, context: Context, findings: Finding[]): Promise<string[]> {
  const { default: picomatch } = await import("picomatch");
  const scanned = picomatch.scan(glob.replaceAll(path.sep, "/"));
  if (!scanned.isGlob) throw missingFile(path.resolve(context.cwd, glob));
  const base = path.resolve(context.cwd, scanned.base);
  const isMatch = picomatch(scanned.glob, { windows: path.sep === "\\" });
  const below = statsOf(base)?.isDirectory() ? await filesBelow(base, context, findings) : [];
  const found = below.filter((file) => isMatch(path.relative(base, file)));
  if (found.length === 0) throw new Problem("matches no notebook or text file", { advice: "Check the pattern." });
  return found;
}

/** git's own list would leave out ignored notebooks, so the folders are walked, and git is asked about folders alone. */
async function filesBelow(start: string, context: Context, findings: Finding[]): Promise<string[]> {
  const realStart = realPath(start);
  const around = await context.repositoryAround(realStart);
  const isIgnored = async (repository: Repository | undefined, inner: string): Promise<boolean> =>
    (await repository?.ignores(repository.relative(path.join(realStart, inner)))) ?? false;
  // In an ignored folder that was asked for, everything is ignored.
  const repository = around?.top !== realStart && (await isIgnored(around, "")) ? undefined : around;
  const found: string[] = [];
  const visit = async (inner: string): Promise<void> => {
    const folder = path.join(start, inner);
    const entries = entriesOf(folder, findings);
    if (inner !== "" && entries.some(({ name }) => FOREIGN.has(name))) return;
    for (const entry of entries) {
      const [file, below] = [path.join(folder, entry.name), path.join(inner, entry.name)];
      if (!entry.isDirectory()) {
        if (mayBeNotebook(file) && (entry.isFile() || statsOf(file)?.isFile())) found.push(file);
      } else if (SKIPPED_FOLDERS.has(entry.name)) continue;
      else if (!repository || !(await isIgnored(repository, below))) await visit(below);
      else
        for (const tracked of await trackedBelow(repository, path.join(realStart, below)))
          found.push(path.join(file, tracked));
    }
  };
  await visit("");
  return found;
}

/** Files can be added to an ignored folder by force. */
async function trackedBelow(repository: Repository, folder: string): Promise<string[]> {
  const prefix = `${await repository.nameOf(folder)}/`;
  const inside: string[] = [];
  for (const file of (await repository.index()).keys())
    if (file.startsWith(prefix)) inside.push(file.slice(prefix.length));
  return inside.filter((file) => mayBeNotebook(file) && statsOf(path.join(folder, file))?.isFile());
}

function entriesOf(folder: string, findings: Finding[]): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    findings.push({ ...findingOfFailure(explained(error, "read", folder)), severity: "warning" });
    return [];
  }
}
