export interface Place {
  readonly file?: string | undefined;
  /** Lines and cells count from 1. */
  readonly line?: number | undefined;
  readonly cell?: number | undefined;
}

/** A failure that the user can act on. It is shown as a sentence; any other error is a bug in nbpair. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly place: Place;
  /** What to do next. */
  readonly advice: string | undefined;

  constructor(cause: string, { advice, ...place }: Place & { readonly advice?: string | undefined } = {}) {
    super(cause);
    this.place = place;
    this.advice = advice;
  }
}

export function codePointName(text: string, index: number): string {
  return `U+${(text.codePointAt(index) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** The result of `read`, or the problem that it meets. Any other error is a bug, and is thrown on. */
export function attempt<T>(read: () => T): T | Problem {
  try {
    return read();
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

export function unlessProblem<T>(read: () => T): T | undefined {
  const result = attempt(read);
  return result instanceof Problem ? undefined : result;
}

/** Runs `read`, and names `file` in a problem that names no file yet. */
export function inFile<T>(file: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof Problem) || error.place.file !== undefined) throw error;
    throw new Problem(error.message, { ...error.place, file, advice: error.advice });
  }
}
