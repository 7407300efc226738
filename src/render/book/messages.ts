import type { Finding } from "../../notebook/finding.ts";
import { Problem } from "../../notebook/problem.ts";
import { counted } from "../messages.ts";

const warning = (file: string, message: string, advice?: string): Finding => ({
  kind: "render",
  severity: "warning",
  file,
  message,
  advice,
});

export const BOOK_MESSAGES = {
  noPages: (file: string) =>
    new Problem("lists no page", { file, advice: "Start it with a line such as `root: intro`." }),
  badEntry: (file: string, entry: string) =>
    new Problem(`has an entry without a file, a glob or a url: ${entry.slice(0, 80)}`, {
      file,
      advice: "Write a page as `- file: NAME`.",
    }),
  noSuchPage: (file: string, name: string): Finding => ({
    kind: "error",
    severity: "error",
    file,
    message: `lists "${name}", which is no notebook or Markdown file in the repository`,
    advice: "Give its path from the book's folder.",
  }),
  matchesNothing: (file: string, glob: string) => warning(file, `lists "${glob}", which matches no further page`),
  listedTwice: (file: string, name: string) => warning(file, `lists "${name}" again; it keeps its first place`),
  notListed: (file: string) => warning(file, "is not in _toc.yml, so it is left out of the book"),
  notHonoured: (file: string, key: string) => warning(file, `sets ${key}, which nbpair does not honour`),
  notExecuted: (file: string, mode: string) =>
    warning(file, "asks for the notebooks to be run, which only --execute does", `Add --execute ${mode}.`),
  isOutside: "is outside the book's folder",
  isHidden: "is hidden",
  isNoFile: "is no file",
  isUnlisted: "is not in _toc.yml",
  copyInTheWay: (file: string) =>
    new Problem("is in the way of a file that the book links to, and is left as it is", { file, advice: "Move it." }),
  withdrawn: (file: string): Finding => ({
    kind: "removed",
    severity: "info",
    file,
    message: "removed: it is no longer in the book",
  }),
  withdrawnButEdited: (file: string) =>
    warning(file, "is no longer in the book, but was edited since nbpair wrote it, so it is left as it is"),
  written: (file: string, pages: number): Finding => ({
    kind: "index",
    severity: "info",
    file,
    message: `is a book of ${counted(pages, "page")}`,
  }),
};
