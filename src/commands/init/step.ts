import type { Finding } from "../../notebook/finding.ts";

export const RUNNERS = ["pre-commit", "husky", "lefthook", "git"] as const;
export type Runner = (typeof RUNNERS)[number];

/** An addition to one file. */
export interface Step {
  readonly file: string;
  /** What it sets up, as in "the pre-commit hook". */
  readonly what: string;
  /** Git passes over a hook that is not executable. */
  readonly isProgram?: boolean;
  /** Gets undefined for a missing file, and returns undefined when nothing is left to add. Throws a `Problem`. */
  add(text: string | undefined): string | undefined;
}

/** A key of git's config, and its value. */
export type Setting = readonly [key: string, value: string];

/** One part of what `init` does. */
export interface Setup {
  readonly steps?: readonly Step[];
  readonly settings?: readonly Setting[];
  readonly findings?: readonly Finding[];
}
