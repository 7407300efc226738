import type { Wait } from "../../decide/facts.ts";
import type { Finding } from "../../notebook/finding.ts";

export function watching(pairs: number, paths: readonly string[]): Finding {
  const where = paths.length > 0 ? paths.join(", ") : "this folder";
  return { kind: "watching", severity: "info", message: `Watching ${where} (${pairs} pair${pairs === 1 ? "" : "s"})` };
}

export function waitingFor({ what }: Wait): Finding {
  return { kind: "waiting", severity: "info", message: `Waiting for ${what}` };
}
