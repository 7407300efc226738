// Which of the files that a book links to go into its site. The site is published, so nothing private may get in.
import path from "node:path";
import { realPath, statsOf } from "../../system/files.ts";
import { isWithin } from "../view/repository-files.ts";
import { isPageFile } from "./contents.ts";
import { BOOK_MESSAGES as SAY } from "./messages.ts";

/** Why a file is not copied, or nothing if it is. A symbolic link is judged by its name and by its target. */
export function reasonNotToCopy(file: string, bookFolder: string): string | undefined {
  const isHidden = (each: string): boolean =>
    path
      .relative(bookFolder, each)
      .split(path.sep)
      .some((part) => part.startsWith("."));
  // By name first: on Windows, merely resolving a network path would contact that host.
  if (!isWithin(bookFolder, file) || !isWithin(bookFolder, realPath(file))) return SAY.isOutside;
  if (isHidden(file) || isHidden(realPath(file))) return SAY.isHidden;
  if (!statsOf(file)?.isFile()) return SAY.isNoFile;
  // A page that was withdrawn must not come back as its source.
  return isPageFile(file) ? SAY.isUnlisted : undefined;
}
