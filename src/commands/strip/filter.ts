// Stripping on the way into git, while the work tree keeps its outputs.
import path from "node:path";
import { filterAnswers } from "./filter-process.ts";
import { Problem } from "../../notebook/problem.ts";
import { isSelected, settingsFor } from "../../config/settings.ts";
import { findingOfFailure } from "../../system/failure.ts";
import type { Finding } from "../../notebook/finding.ts";
import type { StripSettings } from "../../config/transform-settings.ts";
import { stripBytes } from "../../transform/strip.ts";
import type { Context } from "../../pipeline/context.ts";

/** What to send back to git. `given` outranks the config, and `onFailure` hears of each file that is refused. */
export function stripFilter(
  input: AsyncIterable<Buffer>,
  context: Context,
  given: StripSettings | undefined,
  onFailure: (finding: Finding) => void,
): AsyncGenerator<Uint8Array> {
  return filterAnswers(input, async (pathname, content) => {
    // Git starts a filter at the top of the work tree.
    const file = path.resolve(context.cwd, pathname);
    try {
      const config = await context.configs.for(path.dirname(file));
      if (!isSelected(config, file)) return content;
      return cleaned(content, { ...settingsFor(config, file).strip_options, ...given });
    } catch (error) {
      onFailure(findingOfFailure(error, file));
      return undefined;
    }
  });
}

/** A refusal stops `git diff` and `git stash` too, so it is kept for a file that could bring new outputs in. */
function cleaned(content: Buffer, settings: StripSettings): Uint8Array {
  try {
    return stripBytes(content, settings);
  } catch (error) {
    if (error instanceof Problem && !mayHoldNewOutputs(content)) return content;
    throw error;
  }
}

function mayHoldNewOutputs(content: Buffer): boolean {
  const isWrittenByGit = content.includes("\n<<<<<<< ") && content.includes("\n>>>>>>> ");
  return (
    !isWrittenByGit && (["utf8", "utf16le"] as const).some((encoding) => content.includes("output_type", 0, encoding))
  );
}
