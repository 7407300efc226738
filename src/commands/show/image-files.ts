import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { Finding } from "../../notebook/finding.ts";
import type { Picture } from "../../render/nodes.ts";
import { extensionOf } from "../../render/pictures.ts";
import { discard, replaceFile } from "../../system/atomic.ts";
import { explained, findingOfFailure } from "../../system/failure.ts";
import { isYoungerThan } from "../../system/files.ts";
import { userFolder } from "../../system/user-folder.ts";

const KEPT_FOR = 7 * 24 * 60 * 60 * 1000;

/** The images of outputs, as files in the user's cache that a viewer or an agent can open. */
export class ImageFiles {
  /** Says why images could not be written, as in a sandbox whose home is read-only. */
  readonly findings: Finding[] = [];
  readonly #folder: string;
  #isPrepared = false;

  constructor(env: NodeJS.ProcessEnv) {
    this.#folder = path.join(userFolder("cache", env), "images");
  }

  /** The name comes from the content, so a path that was printed never shows another image. */
  fileFor(picture: Picture): string | undefined {
    if (this.findings.length > 0) return undefined;
    const name = createHash("sha256").update(picture.bytes).digest("hex").slice(0, 16);
    const file = path.join(this.#folder, `${name}.${extensionOf(picture)}`);
    try {
      if (!this.#isPrepared) this.#prepare();
      replaceFile(file, picture.bytes);
      return file;
    } catch (error) {
      const advice = "To get the images, set XDG_CACHE_HOME to a folder that can be written.";
      this.findings.push({
        ...findingOfFailure(explained(error, "written", this.#folder)),
        severity: "warning",
        advice,
      });
      return undefined;
    }
  }

  #prepare(): void {
    fs.mkdirSync(this.#folder, { recursive: true, mode: 0o700 });
    const files = fs.readdirSync(this.#folder).map((name) => path.join(this.#folder, name));
    for (const file of files) if (!isYoungerThan(KEPT_FOR, file)) discard(file);
    this.#isPrepared = true;
  }
}
