// The filter's side of "Long Running Filter Process" in gitattributes(5).
import { contentPackets, linePackets, linesIn, notFromGit, packetLists } from "./packets.ts";

export interface FilterRequest {
  /** It starts at the top of the work tree. */
  readonly pathname: string;
  readonly content: Buffer;
  /** Whether git has said which blob the content is. */
  readonly namesBlob: boolean;
}

/** `clean` is for the way into git, and `smudge` for the way out. Undefined refuses the file. */
export type Filter = Readonly<Record<"clean" | "smudge", (request: FilterRequest) => Promise<Uint8Array | undefined>>>;

const CAPABILITIES = ["capability=clean", "capability=smudge"];

/** The answers to git's requests, until git closes `input`. */
export async function* filterAnswers(input: AsyncIterable<Buffer>, filter: Filter): AsyncGenerator<Uint8Array> {
  const lists = packetLists(input);
  const next = async (): Promise<Buffer[]> => {
    const { value } = await lists.next();
    if (!value) throw notFromGit();
    return value;
  };

  const [greeting, ...versions] = linesIn(await next());
  if (greeting !== "git-filter-client" || !versions.includes("version=2")) throw notFromGit();
  yield* linePackets("git-filter-server", "version=2");
  yield* linePackets(...linesIn(await next()).filter((offered) => CAPABILITIES.includes(offered)));

  for await (const list of lists) {
    const request = linesIn(list);
    const value = (key: string): string => request.find((line) => line.startsWith(key))?.slice(key.length) ?? "";
    const content = Buffer.concat(await next());
    const way = value("command=") === "clean" ? filter.clean : filter.smudge;
    const result = await way({ pathname: value("pathname="), content, namesBlob: value("blob=") !== "" });
    if (result === undefined) {
      yield* linePackets("status=error");
      continue;
    }
    yield* linePackets("status=success");
    yield* contentPackets(result);
    yield* linePackets();
  }
}
