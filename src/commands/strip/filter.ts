// Stripping on the way into git, while the work tree keeps its outputs.
import path from "node:path";
import { pipeline } from "node:stream/promises";
import type { Config } from "../../config/config.ts";
import { isSelected, settingsFor } from "../../config/settings.ts";
import type { StripSettings } from "../../config/transform-settings.ts";
import { findFormat } from "../../formats/registry.ts";
import type { Finding, Outcome } from "../../notebook/finding.ts";
import { jsonEqual } from "../../notebook/json.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { configuredTwins } from "../../pairing/twins.ts";
import type { Context } from "../../pipeline/context.ts";
import { explained, findingOfFailure } from "../../system/failure.ts";
import { LARGEST_FILE, tooLarge } from "../../system/files.ts";
import { print } from "../../terminal/print.ts";
import { hasTag } from "../../transform/cells.ts";
import { stripHidden } from "../../transform/strip-hidden.ts";
import { strip } from "../../transform/strip.ts";
import { type Strip, strippedForGit } from "./bytes.ts";
import { type Filter, filterAnswers } from "./filter-process.ts";
import { keepResults, withKeptResults } from "./filter-results.ts";

interface Request {
  readonly file: string;
  readonly config: Config;
  readonly settings: StripSettings;
  readonly tell: (finding: Finding) => void;
}

interface TextTwin {
  readonly path: string;
  readonly keepsOutputs: boolean;
}

/** Answers git until it hangs up. `given` outranks the config. */
export async function serveGit(given: StripSettings | undefined, context: Context): Promise<Outcome> {
  // Git starts a filter at the top of the work tree.
  const fileOf = (pathname: string): string => path.resolve(context.cwd, pathname);
  const stripOf = async (file: string, tell: Request["tell"]): Promise<Strip | undefined> => {
    const config = await context.configs.for(path.dirname(file));
    const settings = { ...settingsFor(config, file).strip_options, ...given };
    return isSelected(config, file)
      ? (notebook) => forCommit(notebook, { file, config, settings, tell }, context)
      : undefined;
  };
  const filter: Filter = {
    async clean({ pathname, content }) {
      const file = fileOf(pathname);
      try {
        const strip = await stripOf(file, (finding) => say(finding, context));
        if (!strip) return content;
        if (content.length > LARGEST_FILE) throw tooLarge(file);
        return await strippedForGit(content, async (notebook) => {
          await keepResults(notebook, { file, content }, context).catch((error) => say(notKept(file, error), context));
          return strip(notebook);
        });
      } catch (error) {
        say(findingOfFailure(error, file), context);
        return undefined;
      }
    },
    async smudge({ pathname, content, namesBlob }) {
      const file = fileOf(pathname);
      try {
        const strip = await stripOf(file, () => {});
        return strip ? await withKeptResults({ file, content, namesBlob }, strip, context) : content;
      } catch {
        // A checkout must not fail for a file that is no notebook, or for a config that is only half checked out.
        return content;
      }
    },
  };
  await pipeline(filterAnswers(process.stdin, filter), process.stdout, { end: false });
  return { findings: [], output: "" };
}

/** Git gives up at the first refusal, so nothing can wait for the end of the run. */
const say = (finding: Finding, { cwd }: Context): void => print({ findings: [finding] }, cwd, "full");

/** A twin passes no filter, so what it shows stays in the notebook too, and a clone finds the pair in step. */
async function forCommit(notebook: Notebook, request: Request, context: Context): Promise<Notebook> {
  const { file, config, settings, tell } = request;
  const stripped = strip(notebook, settings);
  const paired = stripped === notebook ? [] : textTwinsOf(notebook, request);
  if (paired.length === 0) return stripped;
  const spared = stripHidden(notebook, settings, config.formatOptions);
  // Only a difference is worth asking git.
  if (hasSameMetadata(spared, stripped) && !paired.some(({ keepsOutputs }) => keepsOutputs)) return stripped;

  const twins = await notIgnored(paired, context);
  const withOutputs = twins.find(({ keepsOutputs }) => keepsOutputs);
  if (withOutputs) {
    tell(shownByTwin(file, "outputs", withOutputs));
    return notebook;
  }
  if (!twins[0]) return stripped;
  const hasTagged = notebook.cells.some((cell) => hasTag(cell, ...(settings.drop_tagged_cells ?? [])));
  if (hasTagged) tell(shownByTwin(file, "tagged cells", twins[0]));
  return spared;
}

function textTwinsOf({ metadata }: Notebook, { file, config }: Request): TextTwin[] {
  try {
    return configuredTwins(config, file, metadata)
      .filter(({ spec }) => spec.extension.toLowerCase() !== ".ipynb")
      .map(({ path, spec }) => ({ path, keepsOutputs: findFormat(spec.extension, spec.name).keepsOutputs === true }));
  } catch (error) {
    // A pairing that cannot be followed is for the hook to report, and must not stop `git status`.
    if (error instanceof Problem) return [];
    throw error;
  }
}

async function notIgnored(twins: readonly TextTwin[], context: Context): Promise<TextTwin[]> {
  const repository = await context.repository();
  const committed: TextTwin[] = [];
  for (const twin of twins) {
    const name = repository?.relative(twin.path) ?? "";
    const isIgnored = (await repository?.ignores(name)) && !(await repository?.index())?.has(name);
    if (!isIgnored) committed.push(twin);
  }
  return committed;
}

const hasSameMetadata = (a: Notebook, b: Notebook): boolean =>
  jsonEqual(a.metadata, b.metadata) &&
  a.cells.length === b.cells.length &&
  a.cells.every(({ metadata }, i) => jsonEqual(metadata, b.cells[i]?.metadata));

const notKept = (file: string, error: unknown): Finding => ({
  kind: "not-kept",
  severity: "warning",
  file,
  message: `would lose its outputs at a checkout, since their store ${findingOfFailure(explained(error, "written"), file).message}`,
});

const shownByTwin = (file: string, what: string, twin: TextTwin): Finding => ({
  kind: "not-stripped",
  severity: "warning",
  file,
  message: `keeps its ${what} in git, since its twin ${path.basename(twin.path)} holds them too`,
  advice: "Run `nbpair strip` to remove them from both files, or have git ignore the twin.",
});
