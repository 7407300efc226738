import { isUtf8 } from "node:buffer";
import { parseJsonBytes } from "../notebook/json-reader.ts";
import { field, isArray, isObject, type Json, type JsonObject, objectField, stringField } from "../notebook/json.ts";
import { Problem } from "../notebook/problem.ts";

/** A message of the Jupyter protocol, from a kernel. */
export interface Message {
  readonly channel: string;
  readonly type: string;
  /** The id of the request that caused it. */
  readonly parent: string | undefined;
  readonly content: JsonObject;
  readonly buffers: readonly Uint8Array[];
}

export interface Request {
  readonly header: JsonObject;
  readonly content: JsonObject;
}

export interface Listener {
  message(message: Message): void;
  /** The kernel is gone, for a reason given in words. */
  lost(cause: string): void;
}

/** A kernel that was started for us, on this machine or on a server. */
export interface Connection {
  /** Sends on the shell channel. */
  send(request: Request): void;
  /** The last that the kernel's process printed. */
  printed(): string;
  /** Ends the kernel. An idle one is given time to flush its files; a busy one is killed. */
  stop(state: "idle" | "busy"): Promise<void>;
}

export type Connect = (listener: Listener) => Promise<Connection>;

export function newRequest(type: string, content: JsonObject, session: string): Request {
  const date = new Date().toISOString();
  const header = { msg_id: crypto.randomUUID(), msg_type: type, session, username: "", date, version: "5.3" };
  return { header, content };
}

export function messageOf(parts: JsonObject, buffers: readonly Uint8Array[]): Message {
  return {
    channel: stringField(parts, "channel") ?? "",
    type: stringField(parts, "header", "msg_type") ?? "",
    parent: stringField(parts, "parent_header", "msg_id"),
    content: objectField(parts, "content"),
    buffers,
  };
}

/**
 * Read with our own reader, so that an output keeps `1.0` and big integers. What is no JSON object counts as empty. A
 * kernel passes on bytes that are not UTF-8, such as those of a file's name; as in Jupyter, each becomes U+FFFD.
 */
export function objectIn(bytes: Uint8Array): JsonObject {
  try {
    const value = parseJsonBytes(isUtf8(bytes) ? bytes : Buffer.from(Buffer.from(bytes).toString()));
    return isObject(value) ? value : {};
  } catch (error) {
    if (error instanceof Problem) return {};
    throw error;
  }
}

export function listField(value: Json | undefined, ...path: readonly string[]): readonly Json[] {
  const found = field(value, ...path);
  return isArray(found) ? found : [];
}
