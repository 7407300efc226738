// What a clone has set up, and what its committed files ask for. `init` and `status` both go by this.
import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../../git/repository.ts";
import { readFile } from "../../system/files.ts";
import { decodeText } from "../../system/encoding.ts";
import { unlessProblem } from "../../notebook/problem.ts";

/** Git's config, from all its files. */
export type GitConfig = ReadonlyMap<string, string>;

export interface Clone {
  readonly top: string;
  /** The git folder that all its worktrees share. */
  readonly gitFolder: string;
  /** Where git looks for hooks. */
  readonly hooks: string;
  readonly config: GitConfig;
  /** The lines of its attribute files, less the comments. */
  readonly attributes: readonly string[];
}

export async function cloneOf(repository: Repository): Promise<Clone> {
  const { top } = repository;
  const gitFolder = repository.commonDir();
  const [hooks, config, index] = await Promise.all([
    repository.raw(["rev-parse", "--git-path", "hooks"]),
    repository.raw(["config", "--list", "-z"]),
    repository.index(),
  ]);
  const inSubfolders = [...index.keys()].filter((name) => name.endsWith("/.gitattributes"));
  const attributeFiles = [".gitattributes", ...inSubfolders, path.join(gitFolder, "info", "attributes")];
  return {
    top,
    gitFolder,
    hooks: path.resolve(top, hooks.replace(/\n$/, "")),
    config: new Map([...config.matchAll(/([^\n\0]+)\n?([^\0]*)\0/g)].map(([, key = "", value = ""]) => [key, value])),
    attributes: attributeFiles.flatMap((file) => linesOf(path.resolve(top, file))),
  };
}

/** Empty if the file is missing, or is no text. */
export function textOf(file: string): string {
  if (!fs.existsSync(file)) return "";
  return unlessProblem(() => decodeText(readFile(file)?.bytes ?? new Uint8Array()).text) ?? "";
}

/** The lines that are no comment. */
export function linesOf(file: string): string[] {
  return textOf(file)
    .split("\n")
    .filter((line) => !line.trimStart().startsWith("#"));
}
