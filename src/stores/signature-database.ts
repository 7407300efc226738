// Jupyter's database of signatures, searched as plain bytes, since starting SQLite takes longer than a whole run.

/** In the table and in its index alike, a signature follows the name of its algorithm. */
const ALGORITHM = "sha256";
/** The database grows to over ten megabytes, and listing it costs about as much as this many searches. */
const MOST_SEARCHES = 8;
/** So many digits make a small integer. */
const DIGITS = 7;

export class SignatureDatabase {
  #content: Buffer | ReadonlySet<number>;
  #searches = 0;

  constructor(bytes: Buffer) {
    this.#content = bytes;
  }

  /** False is certain and true is not: a deleted row can linger in the file, and two signatures can start alike. */
  mayHold(signature: string): boolean {
    if (Buffer.isBuffer(this.#content)) {
      if (++this.#searches <= MOST_SEARCHES) return this.#content.includes(signature);
      this.#content = startsIn(this.#content);
    }
    return this.#content.has(startOf(signature, 0));
  }
}

function startsIn(bytes: Buffer): Set<number> {
  const text = bytes.toString("latin1");
  const starts = new Set<number>();
  for (let at = text.indexOf(ALGORITHM); at >= 0; at = text.indexOf(ALGORITHM, at + 1)) {
    starts.add(startOf(text, at + ALGORITHM.length));
  }
  return starts;
}

function startOf(text: string, at: number): number {
  return parseInt(text.slice(at, at + DIGITS), 16);
}
