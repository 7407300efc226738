import { Problem } from "../notebook/problem.ts";
import { sizeInWords } from "../config/size.ts";
import type { Finding } from "../notebook/finding.ts";

export const notAMetadataKey = (key: string): Problem =>
  new Problem(`"${key}" names no metadata to strip or keep`, {
    advice: 'Start the key with "metadata.", "cell.metadata." or "cell.attachments".',
  });

export const contradictoryKeepOutput = (cell: number): Problem =>
  new Problem("has the tag keep_output, but its metadata sets keep_output to false", {
    cell,
    advice: "Remove one of the two.",
  });

export const outputTooLarge = (size: number, limit: number): Finding => ({
  kind: "output-too-large",
  severity: "attention",
  message: `has ${sizeInWords(size)} of output, over the limit of ${sizeInWords(limit)}`,
  advice: "Clear or shrink the output, or raise max_output_size.",
});

export const errorOutput = (error: readonly string[]): Finding => ({
  kind: "error-output",
  severity: "attention",
  message: ["ended in an error", ...error.filter(Boolean).map((part) => part.slice(0, 200).split("\n")[0])].join(": "),
  advice: "Mend the cell and run it again, or tag it raises-exception.",
});

export const staleOutputs: Finding = {
  kind: "stale",
  severity: "attention",
  message: "is stale: its outputs are from an earlier version of the code",
  advice: "Run the notebook again, in your editor or with `nbpair run`.",
};

interface Run {
  readonly cell: number;
  readonly count: number;
}

export const outOfOrder = (here: Run, above: Run): Finding => ({
  kind: "out-of-order",
  severity: "attention",
  cell: here.cell,
  message: `was run out of order: it is [${here.count}], and cell ${above.cell} above it is [${above.count}]`,
  advice: "Restart the kernel and run all cells.",
});

export const unknownLanguage = (file: string): Finding => ({
  kind: "unknown-language",
  severity: "warning",
  file,
  message: "names no language, and its code may not be Python, so that was left alone",
  advice: "Choose a kernel for the notebook, and save it.",
});
