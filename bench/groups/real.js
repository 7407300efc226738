// The everyday workloads, on copies of notebooks that people wrote.
import fs from "node:fs";
import path from "node:path";
import { times } from "../notebooks.js";
import { BESIDE_PEER } from "../rows.js";
import { inScratch } from "../scratch.js";
import { committing } from "./hook.js";
import { emptyCache, formatting, RUFF, stripping } from "./transform.js";

/** The texts of the folder's notebooks that name a kernel and no pairing. */
export function realNotebooks(folder) {
  const files = fs.readdirSync(folder, { recursive: true }).filter((file) => file.endsWith(".ipynb"));
  const texts = files.sort().map((file) => fs.readFileSync(path.join(folder, file), "utf8"));
  const fit = texts.filter((text) => text.includes('"kernelspec"') && !text.includes('"jupytext"'));
  if (fit.length === 0) throw new Error(`${folder} holds no unpaired notebook that names a kernel.`);
  return fit;
}

/** Ruff passes over a notebook in which any cell does not parse. */
const ruffReads = (text) =>
  inScratch((scratch) => {
    scratch.write("nb.ipynb", text);
    return !/error/i.test(scratch.run([...RUFF, "nb.ipynb"], { statuses: [0, 2] }).said);
  });

const copies =
  (count, isFit = () => true) =>
  ({ size, realNotebooks: all }) => {
    const fit = all.filter(isFit);
    return times(size(count), (i) => fit[i % fit.length]);
  };

export const real = {
  title: "Real notebooks",
  columns: BESIDE_PEER,
  workloads: {
    "real-pairs-1": committing(copies(1), 9),
    "real-pairs-200": committing(copies(200), 3),
    "real-strip-1": stripping(copies(1)),
    "real-strip-200": stripping(copies(200)),
    "real-fmt-1-cached": formatting(copies(1, ruffReads)),
    "real-fmt-50-cached": formatting(copies(50, ruffReads)),
    "real-fmt-1-uncached": formatting(copies(1, ruffReads), { beforeRound: emptyCache }),
    "real-fmt-50-uncached": formatting(copies(50, ruffReads), { beforeRound: emptyCache }),
  },
};
