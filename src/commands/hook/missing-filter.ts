// git passes over a filter that the clone has not defined, and would commit the outputs without a word.
import fs from "node:fs";
import path from "node:path";
import { settingsFor } from "../../config/settings.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import type { Repository } from "../../git/repository.ts";
import { STRIP_FILTER } from "../../git/strip-filter.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { Context } from "../../pipeline/context.ts";
import type { Selection } from "../../pipeline/select.ts";
import { fileWord } from "../../system/shell.ts";
import { shownPath } from "../../system/shown-path.ts";

/** The staged notebooks whose outputs only the missing strip filter would have kept out of the commit. */
export async function unfiltered({ files }: Selection, repository: Repository, context: Context): Promise<Finding[]> {
  const notebooks = files.map(({ file }) => repository.relative(file)).filter(isIpynb);
  if (!isFilterNamed(notebooks, repository)) return [];
  if ((await repository.setting(STRIP_FILTER.commandKey)) !== "") return [];

  const [staged, findings] = [await repository.staged(), [] as Finding[]];
  for (const name of notebooks) {
    const id = staged.get(name)?.id;
    if (id === undefined || (await repository.filterOf(name)) !== STRIP_FILTER.name) continue;
    const [file, blob] = [repository.fileOf(name), await repository.blob(id)];
    if (!blob || !(await wouldLoseOutputs(blob, file, context))) continue;
    findings.push({
      kind: "no-strip-filter",
      severity: "attention",
      file,
      message: "is staged with its outputs, since this clone lacks the strip filter that .gitattributes asks for",
      advice: `First run: nbpair init\nThen stage it anew: git add --renormalize ${fileWord(shownPath(file, context.cwd))}`,
    });
  }
  return findings;
}

/** Few repositories have the filter, and their attribute files show that without a process. */
function isFilterNamed(notebooks: readonly string[], { top }: Repository): boolean {
  const folders = new Set<string>();
  for (const name of notebooks) {
    for (let folder = path.dirname(name); !folders.has(folder); folder = path.dirname(folder)) folders.add(folder);
  }
  const files = [...folders].map((folder) => path.join(top, folder, ".gitattributes"));
  return files.some((file) => fs.existsSync(file) && fs.readFileSync(file).includes(STRIP_FILTER.name));
}

async function wouldLoseOutputs(blob: Uint8Array, file: string, context: Context): Promise<boolean> {
  const { losesOutputs } = await import("../strip/bytes.ts");
  const config = await context.configs.for(path.dirname(file));
  return losesOutputs(blob, settingsFor(config, file).strip_options);
}
