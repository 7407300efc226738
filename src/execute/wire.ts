// Messages as ZeroMQ frames.
import { createHmac, timingSafeEqual } from "node:crypto";
import { type Message, messageOf, objectIn, type Request } from "./protocol.ts";

const DELIMITER = Buffer.from("<IDS|MSG>");

function signature(key: string, parts: readonly Uint8Array[]): Buffer {
  const hmac = createHmac("sha256", key);
  for (const part of parts) hmac.update(part);
  return Buffer.from(hmac.digest("hex"));
}

export function toFrames({ header, content }: Request, key: string): Buffer[] {
  const parts = [header, {}, {}, content].map((part) => Buffer.from(JSON.stringify(part)));
  return [DELIMITER, signature(key, parts), ...parts];
}

/** Undefined for frames that are no message, or were not signed with `key`. */
export function fromFrames(frames: readonly Buffer[], channel: string, key: string): Message | undefined {
  const start = frames.findIndex((frame) => frame.equals(DELIMITER));
  const [signed, header, parent, metadata, content, ...buffers] = frames.slice(start + 1);
  if (start < 0 || !signed || !header || !parent || !metadata || !content) return undefined;
  const expected = signature(key, [header, parent, metadata, content]);
  if (signed.length !== expected.length || !timingSafeEqual(signed, expected)) return undefined;
  const parts = { channel, header: objectIn(header), parent_header: objectIn(parent), content: objectIn(content) };
  return messageOf(parts, buffers);
}
