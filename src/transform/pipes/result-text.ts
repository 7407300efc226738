import { notUtf8 } from "./messages.ts";

/** What a command returned, with `\n` line ends. A coding comment in it does not count: it was sent as UTF-8. */
export function textOf(result: Uint8Array): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(result).replaceAll("\r\n", "\n");
  } catch {
    throw notUtf8();
  }
}
