import { signaturesOfVersions } from "../../stores/signature.ts";
import type { Notary } from "../../stores/signatures.ts";

/** A Jupyter server may keep its signatures anywhere. So it is only told which ones follow from which. */
export class ServersNotary implements Notary {
  readonly passed: { readonly from: string; readonly to: string }[] = [];
  readonly #secret: Buffer;

  constructor(secret: string) {
    this.#secret = Buffer.from(secret, "base64");
  }

  exist(): boolean {
    return true;
  }

  passOn(before: Uint8Array, after: () => Uint8Array): void {
    this.passed.push(signaturesOfVersions(before, after(), this.#secret));
  }
}
