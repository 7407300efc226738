import { Problem } from "../../notebook/problem.ts";
import type { Finding } from "../../notebook/finding.ts";

/** Thrown for a text that a formatter cannot parse. `line` counts from 0. */
export class Unparsable extends Error {
  readonly line: number | undefined;

  constructor(reason: string, line?: number) {
    super(reason);
    this.line = line;
  }
}

export const notFormatted = (reason: string): Finding => ({
  kind: "not-formatted",
  severity: "warning",
  message: `this cell does not parse and was left as it is: ${reason}`,
  advice: "Mend the cell, or tag it no-fmt.",
});

export const badRuffSettings = (reason: string, file: string | undefined): Problem =>
  new Problem(`Ruff does not accept the settings: ${reason}`, { file, advice: "Correct that setting." });

export const extendsItself = (file: string): Problem =>
  new Problem("extends itself", { file, advice: "Remove the `extend` setting that closes the loop." });

export const badPrettierSettings = (reason: string, file: string): Problem =>
  new Problem(`Prettier does not accept the settings: ${reason}`, { file, advice: "Correct Prettier's config file." });

export const noAddressSpace = (): Problem =>
  new Problem("was not formatted: Node reserves 10 GB of address space for Ruff, and this process may not have that", {
    advice:
      "Raise `ulimit -v`, or set NODE_OPTIONS=--disable-wasm-trap-handler, with which Node 20.15 and later reserve none.",
  });
