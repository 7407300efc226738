// Two branches that changed one notebook, and git's merge of them.
import { NBPAIR } from "./sandbox.ts";

const quoted = NBPAIR.map((word) => `'${word.replaceAll("\\", "/")}'`).join(" ");
export const MERGE_DRIVER = `${quoted} merge -- %O %A %B %L %P`;
export const DIFF_DRIVER = `${quoted} diff --git-driver --`;

/** Commits the versions on `main` (ours) and `theirs`, each given by file name, and leaves `main` checked out. */
export function diverge(box, { base, ours, theirs }, attributes = "merge=nbpair") {
  const commit = (files) => {
    for (const [file, content] of Object.entries(files)) box.write(file, content);
    box.commitAll();
  };
  box.git("config", "merge.nbpair.driver", MERGE_DRIVER);
  commit({ ".gitattributes": `*.ipynb ${attributes}\n`, ...base });
  box.git("switch", "--quiet", "--create", "theirs");
  commit(theirs);
  box.git("switch", "--quiet", "main");
  commit(ours);
  return box;
}
