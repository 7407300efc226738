// What has expired goes at the end of any run that may write. The file `expiry` says when that is next due, so that
// most runs only read a number.
import fs from "node:fs";
import path from "node:path";
import { OWNER_ONLY } from "./folder.ts";

export async function removeExpired(folder: string, root: string): Promise<void> {
  const note = path.join(folder, "expiry");
  try {
    if (!fs.existsSync(folder)) return;
    if (fs.existsSync(note) && Date.now() < Number(fs.readFileSync(note, "utf8"))) return;
    const { tidy } = await import("./store.ts");
    fs.writeFileSync(note, String(tidy(folder, root)));
    // Earlier releases left it open to all.
    fs.chmodSync(folder, OWNER_ONLY);
  } catch {
    // The repository is read-only, or another run is tidying it.
  }
}
