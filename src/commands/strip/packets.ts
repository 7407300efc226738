// Git's pkt-line framing: four hex digits of length, then the data. `0000` ends a list.
import { Problem } from "../../notebook/problem.ts";

const HEAD = 4;
const MAX_DATA = 65516;
const FLUSH = Buffer.from("0000");

/** The data of the packets up to each flush. */
export async function* packetLists(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer[], void> {
  let rest: Buffer = Buffer.alloc(0);
  let list: Buffer[] = [];
  for await (const chunk of input) {
    rest = rest.length === 0 ? chunk : Buffer.concat([rest, chunk]);
    while (rest.length >= HEAD) {
      const digits = rest.toString("latin1", 0, HEAD);
      if (!/^[0-9a-f]{4}$/i.test(digits) || /^000[1-3]/.test(digits)) throw notFromGit();
      const length = parseInt(digits, 16);
      if (length > rest.length) break;
      if (length > 0) list.push(rest.subarray(HEAD, length));
      else {
        yield list;
        list = [];
      }
      rest = rest.subarray(Math.max(HEAD, length));
    }
  }
  if (rest.length > 0 || list.length > 0) throw notFromGit();
}

export const linesIn = (list: readonly Buffer[]): string[] => list.map((data) => data.toString().replace(/\n$/, ""));

export function* linePackets(...lines: readonly string[]): Generator<Uint8Array> {
  for (const line of lines) yield packet(Buffer.from(`${line}\n`));
  yield FLUSH;
}

export function* contentPackets(content: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < content.length; at += MAX_DATA) yield packet(content.subarray(at, at + MAX_DATA));
  yield FLUSH;
}

function packet(data: Uint8Array): Uint8Array {
  return Buffer.concat([Buffer.from((data.length + HEAD).toString(16).padStart(HEAD, "0")), data]);
}

export const notFromGit = (): Problem =>
  new Problem("the input of --filter-process is not what git sends to a filter", {
    advice:
      "Let git start it: `nbpair init --strip-filter` sets that up. To strip standard input, use `nbpair strip -`.",
  });
