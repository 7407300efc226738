import { type Content, runsIn, sizeOf } from "./files.ts";
import { installed } from "./packages.ts";

const SAMPLE = 2 ** 18;

/** It takes milliseconds to load, and a commit with no notebook has no use for it. */
export const crypto = (): typeof import("node:crypto") => installed("node:crypto") as typeof import("node:crypto");

export function digestOf(content: string | Uint8Array): string {
  return crypto().createHash("sha1").update(content).digest("hex");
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
