// Jupyter trusts a notebook whose HMAC, made with the user's secret, stands in its database of signatures.
import fs from "node:fs";
import path from "node:path";
import { isArray, isNumber, isObject, type Json } from "../notebook/json.ts";
import { parseJsonBytes } from "../notebook/json-reader.ts";
import type { Keys } from "../notebook/run-metadata.ts";
import { crypto } from "../system/digest.ts";
import { jupyterFolders } from "../system/jupyter-folders.ts";
import { SignatureDatabase } from "./signature-database.ts";

const DATABASE = "nbsignatures.db";
const SECRET = "notebook_secret";
/** What Jupyter drops as it reads a notebook. */
const UNSIGNED: Keys = {
  metadata: { signature: true, orig_nbformat: true, orig_nbformat_minor: true },
  cells: { metadata: { trusted: true } },
};

interface Store {
  readonly secret: Buffer;
  readonly database: SignatureDatabase;
}

export class Signatures {
  readonly #folder: string;
  readonly #env: NodeJS.ProcessEnv;
  readonly #passed: { readonly from: string; readonly to: string }[] = [];
  #store: Store | null | undefined;

  constructor(env: NodeJS.ProcessEnv) {
    this.#folder = jupyterFolders(env).user;
    this.#env = env;
  }

  /** False on a machine where Jupyter has never trusted a notebook. */
  exist(): boolean {
    if (this.#store === undefined) this.#store = this.#read();
    return this.#store !== null;
  }

  /** If the first notebook is trusted, so will the second be after `save`. Both are in UTF-8. */
  passOn(before: Uint8Array, after: () => Uint8Array): void {
    if (!this.exist() || !this.#store) return;
    const { secret, database } = this.#store;
    const from = signatureOf(before, secret);
    // SQLite has the last word, when the signatures are saved.
    const mayBeTrusted = database.mayHold(from) || this.#passed.some(({ to }) => to === from);
    if (mayBeTrusted) this.#passed.push({ from, to: signatureOf(after(), secret) });
  }

  async save(): Promise<void> {
    const statements = this.#passed.splice(0).map(
      ({ from, to }) => `
        INSERT INTO nbsignatures (algorithm, signature, last_seen)
        SELECT 'sha256', '${to}', (SELECT max(last_seen) FROM nbsignatures)
        WHERE EXISTS (SELECT 1 FROM nbsignatures WHERE algorithm = 'sha256' AND signature = '${from}')
        AND NOT EXISTS (SELECT 1 FROM nbsignatures WHERE algorithm = 'sha256' AND signature = '${to}');`,
    );
    if (statements.length === 0) return;
    const { runSql } = await import("../system/sqlite.ts");
    runSql(path.join(this.#folder, DATABASE), `BEGIN IMMEDIATE;${statements.join("")}\nCOMMIT;`, this.#env);
  }

  #read(): Store | null {
    const [secret, database] = [path.join(this.#folder, SECRET), path.join(this.#folder, DATABASE)];
    try {
      if (!fs.existsSync(database)) return null;
      return { secret: fs.readFileSync(secret), database: new SignatureDatabase(fs.readFileSync(database)) };
    } catch {
      return null;
    }
  }
}

/** Over every key and value in turn, keys sorted, each as Python prints it. */
export function signatureOf(notebook: Uint8Array, secret: Uint8Array): string {
  const parts: string[] = [];
  const add = (value: Json, unsigned: Keys | undefined): void => {
    if (typeof value === "string") parts.push(value);
    else if (isArray(value)) for (const item of value) add(item, unsigned);
    else if (!isObject(value)) parts.push(asPython(value));
    else {
      for (const key of byCodePoint(Object.keys(value))) {
        const below = unsigned && Object.hasOwn(unsigned, key) ? unsigned[key] : undefined;
        if (below === true) continue;
        parts.push(key);
        add(value[key] ?? null, below);
      }
    }
  };
  add(parseJsonBytes(notebook), UNSIGNED);
  return crypto().createHmac("sha256", secret).update(parts.join("")).digest("hex");
}

/** As Python sorts. JavaScript's own order differs from that only beyond the first 65,536 characters. */
function byCodePoint(keys: string[]): string[] {
  if (keys.length < 2 || !/[\ud800-\udfff]/.test(keys.join(""))) return keys.sort();
  return keys.sort((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
}

function asPython(value: Json): string {
  if (!isNumber(value)) return value === null ? "None" : value ? "True" : "False";
  const text = typeof value === "number" ? String(value) : value.text;
  return /^-?\d+$/.test(text) ? BigInt(text).toString() : asPythonFloat(Number(text));
}

function asPythonFloat(number: number): string {
  if (!Number.isFinite(number)) return String(number).replace("Infinity", "inf").toLowerCase();
  const size = Math.abs(number);
  if (size >= 1e16 || (size > 0 && size < 1e-4)) return number.toExponential().replace(/(?<=e[+-])\d$/, "0$&");
  return Number.isInteger(number) ? `${Object.is(number, -0) ? "-" : ""}${number}.0` : String(number);
}
