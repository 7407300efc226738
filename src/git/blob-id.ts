import { crypto } from "../system/digest.ts";

/** Whether the blob with this id holds exactly these bytes. It saves reading a file a second time, from git. */
export function isBlob(bytes: Uint8Array, id: string): boolean {
  const hash = crypto().createHash(id.length === 40 ? "sha1" : "sha256");
  return hash.update(`blob ${bytes.length}\0`).update(bytes).digest("hex") === id;
}
