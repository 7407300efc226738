import path from "node:path";
import type { FormatSpec } from "../formats/spec.ts";
import { subfoldersOf } from "./on-disk.ts";

/**
 * What the files of a pair have in common. A format spec makes a path of it:
 * `above/ROOT/below/PREFIX` + stem + `SUFFIX.EXTENSION`.
 */
export interface NotebookName {
  readonly above: string;
  readonly below: readonly string[];
  readonly stem: string;
  /** It counts only if a twin stands where it points. */
  readonly isGuess?: boolean;
}

/** `trees` when a format of the pairing roots a folder tree. */
export type Layout = "trees" | "flat";

/**
 * The names that `spec` turns into this file, the likeliest first. There are several when the folder that roots a tree
 * occurs twice in the path, when `spec` roots none though its twin does, or when its prefix starts with `..`. Folders
 * above `top` are never matched.
 */
export function namesOf(file: string, spec: FormatSpec, layout: Layout, top?: string): NotebookName[] {
  const paths = pathsFor(file);
  const { dir, base, root } = paths.parse(file);
  const { folders, start } = prefixOf(spec);
  const stem = stemOf(base, start, spec.suffix ?? "", spec.extension);
  if (stem === undefined) return [];
  if (layout === "flat" && folders.length === 0) return [{ above: dir, below: [], stem }];

  const from = top !== undefined && isWithin(dir, top) ? top : root;
  const all = paths.relative(from, dir).split(paths.sep).filter(Boolean);
  const key = (name = ""): string => (paths.sep === "\\" ? name.toLowerCase() : name).normalize();
  const standsAt = (names: readonly string[], at: number): boolean =>
    at >= 0 && names.every((name, i) => key(name) === key(all[at + i]));
  const prefix = folders.filter((name) => name !== "..");
  const end = all.length - prefix.length;
  if (!standsAt(prefix, end)) return [];

  const tree = foldersOf(spec.prefixRoot ?? "");
  const nameAt = (at: number): NotebookName => ({
    above: paths.join(from, all.slice(0, at).join(paths.sep)),
    below: all.slice(at + tree.length, end),
    stem,
  });
  if (layout === "flat") return descents(nameAt(end), folders.length - prefix.length, prefix);
  const places = Array.from({ length: Math.max(0, end - tree.length + 1) }, (_, at) => at);
  const names = places.filter((at) => standsAt(tree, at)).map(nameAt);
  // As in Jupytext, the innermost folder of that name roots the tree. `./` means the config file's own folder.
  return tree.length === 0 && from === top ? names : names.reverse();
}

/** `../scripts/` forgets which folder it came from: it may be any beside `scripts`. Jupytext takes `scripts` itself. */
function descents(name: NotebookName, depth: number, likeliest: readonly string[]): NotebookName[] {
  if (depth === 0) return [name];
  const [first, ...rest] = likeliest;
  const others = subfoldersOf(name.above).filter((folder) => folder !== first);
  return [...likeliest.slice(0, 1), ...others].flatMap((folder) => {
    const isGuess = name.isGuess === true || folder !== first;
    return descents({ ...name, above: path.join(name.above, folder), isGuess }, depth - 1, rest);
  });
}

export function pathOf({ above, below, stem }: NotebookName, spec: FormatSpec): string {
  const { folders, start } = prefixOf(spec);
  const name = `${start}${stem}${spec.suffix ?? ""}${spec.extension}`;
  return pathsFor(above).join(above, [...foldersOf(spec.prefixRoot ?? ""), ...below, ...folders, name].join("/"));
}

/** Whether the spec places its file anywhere but beside the others. */
export function hasFolders(spec: FormatSpec): boolean {
  return spec.prefixRoot !== undefined || prefixOf(spec).folders.length > 0;
}

/** How much of a path a spec accounts for, so that `nb.pct.py` is read as `.pct.py` before `.py`. */
export function specificity(spec: FormatSpec): number {
  const { folders, start } = prefixOf(spec);
  return [...foldersOf(spec.prefixRoot ?? ""), ...folders, start, spec.suffix ?? ""].join("").length;
}

export function isWithin(file: string, folder: string): boolean {
  const paths = pathsFor(folder);
  const relative = paths.relative(folder, file);
  return relative.split(paths.sep, 1)[0] !== ".." && !paths.isAbsolute(relative);
}

/** A path is taken apart by the rules of the system that it comes from. */
function pathsFor(file: string): path.PlatformPath {
  return /^([a-z]:\\|\\\\)/i.test(file) ? path.win32 : path;
}

function stemOf(name: string, start: string, suffix: string, extension: string): string | undefined {
  const bare = name.slice(0, Math.max(0, name.length - extension.length));
  if (name.slice(bare.length).toLowerCase() !== extension.toLowerCase()) return undefined;
  if (start === "" && suffix === "") return bare || undefined;
  // macOS may hand back a name with its accents decomposed.
  const spellings = (text: string): string[] => [text, text.normalize("NFC"), text.normalize("NFD")];
  const head = spellings(start).find((each) => bare.startsWith(each));
  const tail = spellings(suffix).find((each) => bare.endsWith(each));
  if (head === undefined || tail === undefined) return undefined;
  return bare.slice(head.length, bare.length - tail.length) || undefined;
}

function prefixOf({ prefix = "" }: FormatSpec): { folders: string[]; start: string } {
  const cut = Math.max(prefix.lastIndexOf("/"), prefix.lastIndexOf("\\")) + 1;
  return { folders: foldersOf(prefix.slice(0, cut)), start: prefix.slice(cut) };
}

function foldersOf(text: string): string[] {
  if (text === "") return [];
  return text.split(/[\\/]/).filter((name) => name !== "" && name !== ".");
}
