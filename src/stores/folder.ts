// The stores hold copies of notebooks, so their folders are their owner's alone.
import fs from "node:fs";
import path from "node:path";
import { userFolder } from "../system/user-folder.ts";

export const DAY = 86_400_000;
export const OWNER_ONLY = 0o700;

export function makePrivateFolder(folder: string): void {
  if (!fs.existsSync(folder)) fs.mkdirSync(folder, { recursive: true, mode: OWNER_ONLY });
}

/** In the git directory, else in the user's state folder. Where users share a work tree, each has a folder. */
export function storeFolder(gitDir: string | undefined, env: NodeJS.ProcessEnv): string {
  if (gitDir === undefined) return userFolder("state", env);
  const first = path.join(gitDir, "nbpair");
  const [user, owner] = [process.geteuid?.(), fs.statSync(first, { throwIfNoEntry: false })?.uid];
  return owner === undefined || owner === user || isReadable(first) ? first : `${first}-${user}`;
}

function isReadable(folder: string): boolean {
  try {
    fs.accessSync(folder, fs.constants.R_OK);
    return true;
  } catch {
    return false;
  }
}

/** A file below the root is stored relative to it, so that the work tree can be moved. */
export function storedPath(root: string, file: string): string {
  return file.startsWith(root + path.sep) ? file.slice(root.length + 1) : file;
}
