import { readIpynb } from "../notebook/read-ipynb.ts";
import { writeIpynb } from "../notebook/write-ipynb.ts";
import { decodeNotebook } from "../system/encoding.ts";
import type { StripSettings } from "../config/transform-settings.ts";
import { strip } from "./strip.ts";

/** Strips an .ipynb file in its own encoding. */
export function stripBytes(bytes: Uint8Array, settings: StripSettings | undefined): Uint8Array {
  const { utf8, encode } = decodeNotebook(bytes);
  const notebook = readIpynb(utf8);
  const stripped = strip(notebook, settings);
  return stripped === notebook ? bytes : encode(writeIpynb(stripped));
}
