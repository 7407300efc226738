// The filter's side of "Long Running Filter Process" in gitattributes(5).
import { contentPackets, linePackets, linesIn, notFromGit, packetLists } from "./packets.ts";

/** `pathname` starts at the top of the work tree. Undefined refuses the file. */
export type Clean = (pathname: string, content: Buffer) => Promise<Uint8Array | undefined>;

// Git will not check a file out through a required filter that cannot smudge, so this one does, changing nothing.
const CAPABILITIES = ["capability=clean", "capability=smudge"];

/** The answers to git's requests, until git closes `input`. */
export async function* filterAnswers(input: AsyncIterable<Buffer>, clean: Clean): AsyncGenerator<Uint8Array> {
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
    const result = value("command=") === "clean" ? await clean(value("pathname="), content) : content;
    if (result === undefined) {
      yield* linePackets("status=error");
      continue;
    }
    yield* linePackets("status=success");
    yield* contentPackets(result);
    yield* linePackets();
  }
}
