import type { Finding } from "../../notebook/finding.ts";
import { shownPath } from "../../system/shown-path.ts";

interface Conversion {
  readonly source: string;
  readonly file: string;
  readonly exists: boolean;
  readonly did: readonly string[];
  readonly dropsOutputs: boolean;
}

export function converted({ source, file, exists, did, dropsOutputs }: Conversion, cwd: string): Finding {
  const origin = source === file ? [] : [`${exists ? "updated" : "created"} from ${shownPath(source, cwd)}`];
  return {
    kind: exists ? "updated" : "created",
    severity: "info",
    file,
    message: [...origin, ...did].join(", ") || "rewritten",
    advice: dropsOutputs ? "Its outputs are gone: `nbpair undo` brings them back, and --update keeps them." : undefined,
  };
}
