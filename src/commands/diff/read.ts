// Reads one version of a file for a diff. The bytes may come from git, so no twin is consulted.
import path from "node:path";
import type { DiffSettings } from "../../config/diff-settings.ts";
import { settingsFor } from "../../config/settings.ts";
import type { Notebook } from "../../notebook/model.ts";
import { Problem } from "../../notebook/problem.ts";
import { configuredTwins } from "../../pairing/twins.ts";
import type { Context } from "../../pipeline/context.ts";
import { isTextNotebook } from "../../pipeline/pair/pairing-of.ts";
import { isIpynb } from "../../formats/catalogue.ts";
import { ifReadable, Reading } from "../../pipeline/pair/reading.ts";
import { statsOf } from "../../system/files.ts";
import type { ParsedText } from "../../twin/parsed-text.ts";

export interface Version {
  readonly notebook: Notebook;
  /** For a paired text, all the files of its pair. */
  readonly twins: readonly string[];
  readonly text?: ParsedText;
}

/** What is no change in a file: as its config says, unless `overrides` say otherwise. */
export async function ignoredIn(file: string, overrides: DiffSettings, context: Context): Promise<DiffSettings> {
  return { ...settingsFor(await context.configs.for(path.dirname(file)), file).diff, ...overrides };
}

/** Whether a text shows by itself that it is a notebook. Most scripts and Markdown files are none. */
export async function showsNotebook(file: string, bytes: Uint8Array | undefined): Promise<boolean> {
  return bytes !== undefined && isTextNotebook(new Reading(file, bytes));
}

/** Whether the config pairs it with a file that exists, which shows it to be a notebook even if it cannot be read. */
export async function hasTwin(file: string, context: Context): Promise<boolean> {
  const twins = await ifReadable(async () => configuredTwins(await context.configs.for(path.dirname(file)), file));
  return twins?.some((twin) => twin.path !== file && statsOf(twin.path)) ?? false;
}

export async function readVersion(file: string, bytes: Uint8Array, context: Context): Promise<Version | Problem> {
  try {
    return isIpynb(file)
      ? { notebook: new Reading(file, bytes).notebook, twins: [] }
      : await readText(file, bytes, context);
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

async function readText(file: string, bytes: Uint8Array, context: Context): Promise<Version> {
  const config = await context.configs.for(path.dirname(file));
  const reading = new Reading(file, bytes, { formatOptions: config.formatOptions, trust: context.trust });
  const { notebook } = await reading.parsed(reading.detected());
  const twins = configuredTwins(config, file, notebook.metadata);
  const format = reading.formatAs(twins.find((twin) => twin.path === file)?.spec ?? {});
  if (!reading.shows(format)) return { notebook, twins: [] };
  const text = await reading.parsed(format);
  return { notebook: text.notebook, twins: twins.map((twin) => twin.path), text };
}
