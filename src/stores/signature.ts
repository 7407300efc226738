// Jupyter's signature of a notebook: an HMAC over its keys and values.
import { equalEnds } from "../notebook/equal-ends.ts";
import { JsonReader } from "../notebook/json-reader.ts";
import type { Keys } from "../notebook/run-metadata.ts";
import { crypto } from "../system/digest.ts";
import { byCodePoint, SignedBytes } from "./signed-bytes.ts";

/** What Jupyter drops as it reads a notebook. */
const UNSIGNED_METADATA: Keys = { signature: true, orig_nbformat: true, orig_nbformat_minor: true };
const UNSIGNED_IN_CELL: Keys = { metadata: { trusted: true } };

/** A cell, or another key or value of the notebook. */
interface Part {
  readonly json: Uint8Array;
  readonly unsigned?: Keys | undefined;
}

/** Of two versions of a notebook, in UTF-8. Most of the work is in decoding outputs, so a part of both is decoded once. */
export function signaturesOfVersions(
  before: Uint8Array,
  after: Uint8Array,
  secret: Uint8Array,
): { from: string; to: string } {
  const [from, to] = [crypto().createHmac("sha256", secret), crypto().createHmac("sha256", secret)];
  const signed = new SignedBytes();
  const sign = (parts: readonly Part[], hmacs: readonly (typeof from)[]): void => {
    for (const { json, unsigned } of parts) {
      const bytes = signed.of(json, unsigned);
      for (const hmac of hmacs) hmac.update(bytes);
    }
  };
  const [old, now] = [partsOf(before), partsOf(after)];
  const { head, tail } = equalEnds(
    old,
    now,
    (a, b) => a.unsigned === b.unsigned && Buffer.compare(a.json, b.json) === 0,
  );
  sign(old.slice(0, head), [from, to]);
  sign(old.slice(head, old.length - tail), [from]);
  sign(now.slice(head, now.length - tail), [to]);
  sign(old.slice(old.length - tail), [from, to]);
  return { from: from.digest("hex"), to: to.digest("hex") };
}

/** In the order in which they are signed. */
function partsOf(notebook: Uint8Array): Part[] {
  const reader = new JsonReader(notebook);
  const byKey = new Map<string, Part[]>();
  reader.members((key) => {
    const parts: Part[] = [{ json: Buffer.from(JSON.stringify(key)) }];
    const add = (unsigned: Keys | undefined): void => {
      const { start, end } = reader.skip();
      parts.push({ json: reader.view(start, end), unsigned });
    };
    if (key === "cells") reader.items(() => add(UNSIGNED_IN_CELL));
    else add(key === "metadata" ? UNSIGNED_METADATA : undefined);
    byKey.set(key, parts);
  });
  return byCodePoint([...byKey.keys()]).flatMap((key) => byKey.get(key) ?? []);
}
