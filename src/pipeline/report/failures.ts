import path from "node:path";
import { type FormatSpec, printFormatSpecs } from "../../formats/spec.ts";
import { Problem } from "../../notebook/problem.ts";
import { shownPath } from "../../system/shown-path.ts";

export const fitsNoFormat = (file: string, formats: readonly FormatSpec[]): Problem =>
  new Problem(`has a path that fits none of the formats "${printFormatSpecs(formats)}"`, {
    file,
    advice: "Add its own format to them, or name a file that has one of them.",
  });

export const plainFileInPlace = (file: string, notebook: string, format: string): Problem =>
  new Problem(
    `stands where the twin of ${path.basename(notebook)} belongs, but shows no sign of the ${format} format`,
    {
      file,
      advice:
        "Rename one of the two, exclude the notebook in nbpair.toml, or restore the file's header or cell markers.",
    },
  );

export function olderThan(file: string, newer: string, cwd: string): Problem {
  return new Problem(`is older than ${shownPath(newer, cwd)}`, {
    file,
    advice: "Leave out --check-source-is-newer to go on.",
  });
}
