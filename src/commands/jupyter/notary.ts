import { signaturesOfVersions } from "../../stores/signature.ts";
import type { Notary, TrustStep } from "../../stores/signatures.ts";

/** A Jupyter server may keep its signatures anywhere. So it is only told which ones follow from which. */
export class ServersNotary implements Notary {
  readonly passed: TrustStep[] = [];
  readonly #secret: Buffer;

  constructor(secret: string) {
    this.#secret = Buffer.from(secret, "base64");
  }

  exist(): boolean {
    return true;
  }

  passOn(before: Uint8Array, after: () => Uint8Array, sources: readonly string[] = []): string {
    const step = { ...signaturesOfVersions(before, after(), this.#secret), sources };
    this.passed.push(step);
    return step.from;
  }
}
