// A twin that a sparse checkout leaves out is not missing, and git would refuse to add it if it were written.
import path from "node:path";
import { areInStep, sidesOf, type Version } from "../../decide/side.ts";
import type { Finding } from "../../notebook/finding.ts";
import { outsideCheckout } from "../../commands/hook/messages.ts";
import { indexIds, versionInGit } from "./in-git.ts";
import type { Pair, PairFile } from "../pair/pair.ts";

export async function leftOut({ repository, files }: Pair): Promise<PairFile[]> {
  const absent = files.filter(({ state }) => !state);
  const overlooked = absent.length > 0 ? await repository?.overlooked() : undefined;
  return absent.filter(({ inGit = "" }) => overlooked?.get(inGit) === "skip-worktree");
}

/** One finding for each of the files whose version in the index is not in step with those of the work tree. */
export async function behindInIndex(pair: Pair, files: readonly PairFile[], cwd: string): Promise<Finding[]> {
  const index = await indexIds(pair);
  const findings: Finding[] = [];
  for (const file of files) {
    const versions: Version[] = [];
    for (const each of pair.files) {
      const { path: place, role, spec, reading } = each;
      const version = reading
        ? { path: place, role, modified: 0, stamp: "", content: await reading.content(spec) }
        : each === file && (await versionInGit(pair, file, index[role]));
      if (version) versions.push(version);
    }
    const [first, ...others] = versions;
    if (first && !areInStep(sidesOf([first, ...others])))
      findings.push(outsideCheckout(file.path, path.dirname(file.path), cwd));
  }
  return findings;
}
