import type { Finding } from "../finding.ts";

export function wouldWrite(written: Finding, command: string): Finding {
  return {
    ...written,
    kind: written.kind === "created" ? "missing" : "out-of-step",
    severity: "attention",
    message: `would be ${written.message.replace(/^metadata updated/, "given new metadata")}`,
    advice: `Run \`nbpair ${command}\`, and commit the result.`,
  };
}
