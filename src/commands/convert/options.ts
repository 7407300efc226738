import type { FormatSpec } from "../../formats/spec.ts";
import type { RunOptions } from "../../pipeline/options.ts";

export interface ConvertOptions extends RunOptions {
  /** With neither this nor `output`, a file is edited in place. */
  readonly to?: FormatSpec | undefined;
  /** A file, or `-` for standard output. */
  readonly output?: string | undefined;
  /** Keep the outputs, ids and metadata of the .ipynb that is replaced. */
  readonly update?: boolean | undefined;
  readonly usesSourceTimestamp?: boolean | undefined;
}
