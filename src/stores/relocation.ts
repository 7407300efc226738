// A move of pairs is noted before its first step, in a file `PID`, so that the next run can finish one that was killed.
import fs from "node:fs";
import path from "node:path";
import type { ByRole } from "../decide/record.ts";
import { discard, replaceFile } from "../system/atomic.ts";
import { namesIn } from "../system/files.ts";
import type { Move } from "../system/move-file.ts";
import { isRunning } from "../system/processes.ts";
import { makePrivateFolder } from "./folder.ts";

const VERSION = 1;

/** A pair's paths before and after, in its order, and each file's new role by its old one. */
export interface PairMove {
  readonly from: readonly string[];
  readonly to: readonly string[];
  readonly roles: ByRole;
}

export interface Relocation {
  /** Of files and folders, in the order in which they are made. */
  readonly moves: readonly Move[];
  readonly pairs: readonly PairMove[];
}

export function reversed({ moves, pairs }: Relocation): Relocation {
  const swapped = (roles: ByRole): ByRole =>
    Object.fromEntries(Object.entries(roles).map(([old, role]) => [role, old]));
  return {
    moves: moves.map(({ from, to }) => ({ from: to, to: from })).reverse(),
    pairs: pairs.map(({ from, to, roles }) => ({ from: to, to: from, roles: swapped(roles) })),
  };
}

export function withPaths({ moves, pairs }: Relocation, convert: (file: string) => string): Relocation {
  return {
    moves: moves.map(({ from, to }) => ({ from: convert(from), to: convert(to) })),
    pairs: pairs.map(({ from, to, roles }) => ({ from: from.map(convert), to: to.map(convert), roles })),
  };
}

export class Moving {
  readonly #folder: string;
  readonly #own: string;

  constructor(folder: string) {
    this.#folder = folder;
    this.#own = path.join(folder, String(process.pid));
  }

  begin(relocation: Relocation): void {
    makePrivateFolder(this.#folder);
    replaceFile(this.#own, JSON.stringify({ version: VERSION, ...relocation }));
  }

  end(): void {
    discard(this.#own);
  }

  /** The moves whose process has died. */
  abandoned(): { readonly relocation: Relocation; readonly forget: () => void }[] {
    return namesIn(this.#folder)
      .filter((name) => /^\d+$/.test(name) && !isRunning(Number(name)))
      .flatMap((name) => {
        const file = path.join(this.#folder, name);
        const relocation = relocationIn(file);
        return relocation ? [{ relocation, forget: () => discard(file) }] : [];
      });
  }
}

function relocationIn(file: string): Relocation | undefined {
  try {
    const { version, moves, pairs } = JSON.parse(fs.readFileSync(file, "utf8")) as Relocation & { version: unknown };
    return version === VERSION ? { moves, pairs } : undefined;
  } catch {
    return undefined;
  }
}
