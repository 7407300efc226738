import { type Content, runsIn, sizeOf } from "./files.ts";
import { installed } from "./packages.ts";

const SAMPLE = 2 ** 18;

type Crypto = typeof import("node:crypto");
let loaded: Crypto | undefined;

/** It takes milliseconds to load, and a commit with no notebook has no use for it. */
export const crypto = (): Crypto => (loaded ??= installed("node:crypto") as Crypto);

export function digestOf(content: string | Uint8Array, algorithm: "sha1" | "sha256" = "sha1"): string {
  // `hash` makes no stream, which on a short text is most of the cost. It came with Node 20.12.
  const { hash, createHash } = crypto() as Partial<Pick<Crypto, "hash">> & Pick<Crypto, "createHash">;
  return hash ? hash(algorithm, content, "hex") : createHash(algorithm).update(content).digest("hex");
}

/** Of the size and the start alone. It differs only if the content does, but a large file can change and keep it. */
export function quickDigestOf(content: Content): string {
  const hash = crypto().createHash("sha1");
  let room = SAMPLE;
  for (const run of runsIn(content)) {
    hash.update(run.subarray(0, room));
    room = Math.max(0, room - run.length);
  }
  return `${sizeOf(runsIn(content))}:${hash.digest("base64url")}`;
}
