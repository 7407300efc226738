import type { Finding } from "../../notebook/finding.ts";

/** A stop is met again at every save until the user has dealt with it, and is shown only the first time. */
export class News {
  /** By the file that they name, the stops and warnings that still hold. */
  readonly #shown = new Map<string | undefined, Set<string>>();

  /** The findings to show. What was shown for a file in `looked`, and is not found again, is over. */
  among(findings: readonly Finding[], looked: Iterable<string>): Finding[] {
    const news = findings.filter((finding) => !this.#shown.get(finding.file)?.has(keyOf(finding)));
    for (const file of looked) this.#shown.delete(file);
    for (const finding of findings.filter(({ severity }) => severity !== "info")) {
      this.#shown.set(finding.file, (this.#shown.get(finding.file) ?? new Set<string>()).add(keyOf(finding)));
    }
    return news;
  }

  forget(file: string): void {
    this.#shown.delete(file);
  }
}

/** Not its place or its detail, which change as the user goes on typing. */
function keyOf({ kind, message }: Finding): string {
  return `${kind} ${message}`;
}
