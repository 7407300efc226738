import fs from "node:fs";
import path from "node:path";

/** The path as the disk spells it: the extension in another case, accents composed or not. Undefined if none exists. */
export function spellingOnDisk(file: string, beside: string): string | undefined {
  if (exists(file)) return file;
  const extension = path.extname(file);
  const stem = file.slice(0, file.length - extension.length);
  if (/^[ -~]*$/.test(file))
    return casesOf(extension)
      .map((ending) => stem + ending)
      .find((other) => other !== file && fs.existsSync(other));
  const bare = path.relative(beside, stem);
  for (const name of new Set([bare, bare.normalize("NFC"), bare.normalize("NFD")])) {
    for (const ending of casesOf(extension)) {
      const spelled = path.resolve(beside, name + ending);
      if (spelled !== file && exists(spelled)) return spelled;
    }
  }
  return undefined;
}

function casesOf(extension: string): string[] {
  const lower = extension.toLowerCase();
  return [...new Set([extension, lower, extension.toUpperCase(), lower.slice(0, 2).toUpperCase() + lower.slice(2)])];
}

export function subfoldersOf(folder: string): string[] {
  try {
    const entries = fs.readdirSync(folder, { withFileTypes: true });
    return entries.flatMap((entry) => (entry.isDirectory() && !entry.name.startsWith(".") ? [entry.name] : [])).sort();
  } catch {
    return [];
  }
}

/** The root of the work tree that holds the folder, found without starting git. */
export function workTreeAround(folder: string): string | undefined {
  if (exists(path.join(folder, ".git"))) return folder;
  return path.dirname(folder) === folder ? undefined : workTreeAround(path.dirname(folder));
}

function exists(file: string): boolean {
  return fs.existsSync(file) || entryAt(file) !== undefined;
}

function entryAt(file: string): fs.Stats | undefined {
  try {
    return fs.lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
