// Which files a run takes for notebooks, and with what settings.
import type { Config } from "../../config/config.ts";
import { type Settings, settingsFor } from "../../config/settings.ts";
import { hasTransforms } from "../../config/transform-settings.ts";
import type { FormatSpec } from "../../formats/spec.ts";
import { type JsonObject, patched } from "../../notebook/json.ts";
import { mayBeNotebook, type Selected } from "../select.ts";

/** `folder` is that of nbpair's config file, from which paths in the settings start. */
export type PlacedSettings = Settings & { readonly folder?: string };

export interface Lookup {
  /** In place of the pairing that the metadata or the config gives. */
  readonly formats?: readonly FormatSpec[] | undefined;
  /** Laid over the config's settings. */
  readonly settings?: Settings | undefined;
  /** Laid over those, for notebooks that have a twin. */
  readonly settingsOfPairs?: Settings | undefined;
  /** When unpaired notebooks are wanted. By default, when there is a transform for them. */
  readonly unpaired?: "always" | "never" | undefined;
  /** Whether a file that was named is a notebook whatever it looks like. A hook is given any file's name. */
  readonly trustsNames?: boolean | undefined;
  /** The format of a named text file, if its content should not decide. */
  readonly from?: FormatSpec | undefined;
  /** What the run will lay over the notebook's metadata, which may set or remove its pairing. */
  readonly metadata?: JsonObject | undefined;
  /** The bytes to find a pairing in, for a file that git holds and the work tree does not. */
  readonly standIn?: (file: string) => Promise<Uint8Array | undefined>;
  /** Hears which version of a file was read. No stamp means that there was no such file. */
  readonly onRead?: (file: string, stamp: string | undefined) => void;
}

/** Whether the user's word is enough to make the file a notebook. */
export function isTrusted({ isNamed }: Selected, { trustsNames }: Lookup): boolean {
  return isNamed && trustsNames === true;
}

/** By its name alone. */
export function mayBeWanted(selected: Selected, lookup: Lookup): boolean {
  return mayBeNotebook(selected.file) || (isTrusted(selected, lookup) && lookup.unpaired === "always");
}

export function settingsOf(file: string, lookup: Lookup, config: Config): PlacedSettings {
  return withOverrides(settingsFor(config, file), lookup.settings);
}

export function wantsUnpaired({ unpaired }: Lookup, settings: Settings): boolean {
  return unpaired ? unpaired === "always" : hasTransforms(settings);
}

export function withOverrides(settings: PlacedSettings, overrides: Settings | undefined): PlacedSettings {
  return overrides && Object.keys(overrides).length > 0
    ? patched(settings as JsonObject, overrides as JsonObject)
    : settings;
}
