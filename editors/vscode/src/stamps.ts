import fs from "node:fs";

/** By path, what changes whenever the file does. */
export type Stamps = ReadonlyMap<string, string>;

export function stampOf(file: string): string {
  try {
    const { ino, size, mtimeNs, ctimeNs } = fs.statSync(file, { bigint: true });
    return `${ino} ${size} ${mtimeNs} ${ctimeNs}`;
  } catch {
    return "missing";
  }
}

export function stampsOf(files: readonly string[]): Stamps {
  return new Map(files.map((file) => [file, stampOf(file)]));
}

export function haveChanged(files: readonly string[], since: Stamps | undefined): boolean {
  return files.some((file) => since?.get(file) !== stampOf(file));
}

export function bytesOf(file: string): Buffer | undefined {
  try {
    return fs.readFileSync(file);
  } catch {
    return undefined;
  }
}
