/** Thrown for a text that a formatter cannot parse. `line` counts from 0. */
export class Unparsable extends Error {
  readonly line: number | undefined;

  constructor(reason: string, line?: number) {
    super(reason);
    this.line = line;
  }
}
