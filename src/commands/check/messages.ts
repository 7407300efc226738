import type { Finding } from "../../notebook/finding.ts";

export function wouldWrite(written: Finding, command: string, options: "some" | "none"): Finding {
  return {
    ...written,
    kind: written.kind === "created" ? "missing" : "out-of-step",
    severity: "attention",
    message: `would be ${written.message.replace(/^metadata updated/, "given new metadata")}`,
    advice: `Run \`nbpair ${command}\`${options === "some" ? " with the same options" : ""}, and commit the result.`,
  };
}
