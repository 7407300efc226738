import path from "node:path";
import type { FormatSpec } from "../formats/spec.ts";
import type { JsonObject } from "../notebook/json.ts";
import { projectFolders } from "../system/find-program.ts";
import { checkShape } from "./check-shape.ts";
import { type ConfigTable, readConfigTable, type Tool } from "./config-file.ts";
import { ceilingFolders, CONFIG_NAMES, configNamesIn, globalFolders } from "./config-places.ts";
import { JUPYTEXT_KEYS, type PairingKeys, pairingKeysOf, withPythonValues } from "./jupytext-keys.ts";
import { NBPAIR_KEYS, type OwnKeys, ownKeysOf } from "./settings.ts";

/** What the config files say for the files of one folder. */
export interface Config {
  /** The files that were read: the one that holds the pairings, and then the others from the nearest. */
  readonly files: readonly string[];
  /** For `FormatContext.options`. */
  readonly formatOptions: JsonObject;
  /** A file has the first of these that fits it. */
  readonly pairings: readonly (readonly FormatSpec[])[];
  /** The folder of the file that holds the pairings. Undefined when that file is a global one. */
  readonly pairingFolder: string | undefined;
  /** They name the format of a twin whose pairing names none. */
  readonly preferredFormats: readonly FormatSpec[];
  /** From the repository's top down. Read them with `settingsFor` and `isSelected`. */
  readonly own: readonly OwnKeys[];
}

interface Source extends PairingKeys {
  readonly file: string;
  readonly folder: string | undefined;
  readonly own: OwnKeys | undefined;
}

type ByTool = Record<Tool, Map<string, Promise<Source | undefined>>>;

/** The config files as they were at another time. A file for which it has no bytes is read from the disk. */
interface FormerFiles {
  namesIn(folder: string): Promise<string[]>;
  bytesOf(file: string): Promise<Uint8Array | undefined>;
}

/** Finds and reads config files, each folder once. Make a new one for each run. */
export class Configs {
  readonly #env: NodeJS.ProcessEnv;
  readonly #former: FormerFiles | undefined;
  readonly #ceilings: Set<string>;
  readonly #names = new Map<string, string[]>();
  readonly #configs = new Map<string, Promise<Config>>();
  readonly #chains = new Map<string, Promise<Source[]>>();
  readonly #sources: ByTool = { jupytext: new Map(), nbpair: new Map() };
  readonly #nearest: ByTool = { jupytext: new Map(), nbpair: new Map() };

  constructor(env: NodeJS.ProcessEnv = process.env, former?: FormerFiles) {
    this.#former = former;
    this.#env = env;
    this.#ceilings = ceilingFolders(env);
  }

  for(folder: string): Promise<Config> {
    return (
      this.#configs.get(folder) ??
      cached(this.#configs, path.resolve(folder), async (absolute) =>
        combined(await this.#inherited(absolute), await this.#atOrAbove(absolute, "jupytext")),
      )
    );
  }

  /** The nearest of nbpair's files, and then those above it in its project. */
  async #inherited(start: string): Promise<Source[]> {
    const nearest = await this.#atOrAbove(start, "nbpair");
    if (!nearest) return [];
    return cached(this.#chains, path.dirname(nearest.file), async (folder) => {
      const project = projectFolders(folder);
      const ceiling = project.findIndex((each) => this.#ceilings.has(each));
      const above = project.slice(1, ceiling < 0 ? undefined : ceiling + 1);
      const sources = await Promise.all(above.map((each) => this.#within(each, "nbpair")));
      return [nearest, ...sources.filter((source) => source !== undefined)];
    });
  }

  #atOrAbove(start: string, tool: Tool): Promise<Source | undefined> {
    return cached(this.#nearest[tool], start, async (folder) => {
      const found = await this.#within(folder, tool);
      if (found || this.#ceilings.has(folder)) return found;
      const parent = path.dirname(folder);
      if (parent !== folder) return this.#atOrAbove(parent, tool);
      return tool === "jupytext" ? this.#global() : undefined;
    });
  }

  async #global(): Promise<Source | undefined> {
    for (const folder of globalFolders(this.#env)) {
      const found = await this.#within(folder, "jupytext");
      if (found) return { ...found, folder: undefined };
    }
    return undefined;
  }

  #within(folder: string, tool: Tool): Promise<Source | undefined> {
    return cached(this.#sources[tool], folder, async () => {
      const present = (await this.#former?.namesIn(folder)) ?? cached(this.#names, folder, configNamesIn);
      for (const name of CONFIG_NAMES[tool].filter((each) => present.includes(each))) {
        const file = path.join(folder, name);
        const table = await readConfigTable(file, tool, await this.#former?.bytesOf(file));
        if (table) return sourceOf(table, tool);
      }
      return undefined;
    });
  }
}

async function sourceOf(unchecked: ConfigTable, tool: Tool): Promise<Source> {
  const { file, refuse } = unchecked;
  if (tool === "jupytext") refuseOwnKeys(unchecked);
  const shape = { type: "object", properties: tool === "nbpair" ? NBPAIR_KEYS : JUPYTEXT_KEYS } as const;
  const values = checkShape(withPythonValues(unchecked.values), shape, [], refuse) as JsonObject;
  const table = { file, refuse, values };
  const keys = pairingKeysOf(table);
  if (tool === "nbpair" && keys.pairings && keys.pairings.length > 1 && keys.pairings.every((p) => p.length === 1)) {
    const advice = 'Join the formats of one pair with commas: formats = "ipynb,py:percent".';
    refuse(["formats"], '"formats" pairs nothing, since each item of the list is a pairing of its own', advice);
  }
  return { ...keys, file, folder: path.dirname(file), own: tool === "nbpair" ? await ownKeysOf(table) : undefined };
}

function refuseOwnKeys({ values, refuse }: ConfigTable): void {
  for (const key of Object.keys(values)) {
    if (Object.hasOwn(JUPYTEXT_KEYS, key) || !Object.hasOwn(NBPAIR_KEYS, key)) continue;
    const advice = "Move it to nbpair.toml or [tool.nbpair].";
    refuse([key], `"${key}" is nbpair's setting, which Jupytext would refuse`, advice);
  }
}

/** Key by key the nearer file decides, and nbpair's when both are in one folder. */
function combined(nbpair: readonly Source[], jupytext: Source | undefined): Config {
  const depth = (source: Source): number => source.folder?.length ?? 0;
  const sources = [...nbpair, jupytext].filter((source) => source !== undefined).sort((a, b) => depth(b) - depth(a));
  const pairing = sources.find(({ pairings }) => pairings);
  return {
    files: [...new Set([pairing ?? [], sources].flat().map(({ file }) => file))],
    formatOptions: sources.reduceRight((options, source) => ({ ...options, ...source.formatOptions }), {}),
    pairings: pairing?.pairings ?? [],
    pairingFolder: pairing?.folder,
    preferredFormats: sources.find(({ preferredFormats }) => preferredFormats)?.preferredFormats ?? [],
    own: nbpair.flatMap(({ own }) => own ?? []).reverse(),
  };
}

function cached<Value>(cache: Map<string, Value>, key: string, make: (key: string) => Value): Value {
  const value = cache.get(key) ?? make(key);
  cache.set(key, value);
  return value;
}
