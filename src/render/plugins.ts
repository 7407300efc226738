import path from "node:path";
import { pathToFileURL } from "node:url";
import { nativeImport } from "#native-import";
import type { Json, JsonObject } from "../notebook/json.ts";
import type { CellType } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { RENDER_MESSAGES as SAY } from "./messages.ts";

export interface RendererInput<Data = Json> {
  /** The value stored under the MIME type. Text that the file holds as a list of lines is one string here. */
  readonly data: Data;
  /** The output's metadata. */
  readonly metadata: JsonObject;
  /** Whether the page is trusted. If it is not, the HTML that the renderer returns is sanitised. */
  readonly trust: boolean;
}

/** Markup, or nothing to let the next MIME type be tried. */
export type Rendered = string | undefined | Promise<string | undefined>;

export interface Renderer<Data = Json> {
  readonly mime: string;
  /** Low ranks win. The built-in types have 10, 20, 30 and so on; the default, 0, comes before them all. */
  readonly rank?: number;
  html?(input: RendererInput<Data>): Rendered;
  latex?(input: RendererInput<Data>): Rendered;
}

export interface CellInput {
  readonly source: string;
  readonly metadata: JsonObject;
  /** As the .ipynb holds them. */
  readonly outputs: readonly JsonObject[];
  /** A mark. Where the result holds it, the cell appears as nbpair would have drawn it. */
  readonly drawn: string;
  readonly trust: boolean;
}

/** Draws whole cells of one type. For a cell that it returns nothing for, the next one is asked. */
export interface CellRenderer {
  readonly cell: CellType;
  html?(input: CellInput): Rendered;
  latex?(input: CellInput): Rendered;
}

export type Plugin = Renderer | CellRenderer;

const registered = new Set<{ readonly renderer: Plugin }>();

/** Adds a renderer to everything that this process renders. The function returned takes it out again. */
export function registerRenderer<Data = Json>(renderer: Renderer<Data> | CellRenderer): () => void {
  if (!isRenderer(renderer)) throw new TypeError(SAY.notARenderer);
  const entry = { renderer };
  registered.add(entry);
  return () => void registered.delete(entry);
}

/** The registered renderers and those of the named modules. Of two for one type, the later is to be used. */
export async function renderersWith(modules: readonly string[], root: string): Promise<Plugin[]> {
  const loaded = await Promise.all(modules.map((module) => load(path.resolve(root, module))));
  return [...Array.from(registered, ({ renderer }) => renderer), ...loaded.flat()];
}

async function load(file: string): Promise<Plugin[]> {
  const place = { file, advice: SAY.pluginAdvice };
  const module = (await nativeImport(pathToFileURL(file).href).catch((error: unknown) => {
    throw new Problem(SAY.pluginNotLoaded(error), place);
  })) as { default?: unknown };
  const renderers: unknown[] = [module.default].flat();
  if (renderers.every(isRenderer)) return renderers;
  throw new Problem(SAY.pluginWithoutRenderer, place);
}

function isRenderer(value: unknown): value is Plugin {
  const { mime, cell, html, latex } = Object(value) as Record<string, unknown>;
  const hasSubject = typeof mime === "string" || cell === "code" || cell === "markdown" || cell === "raw";
  return hasSubject && (typeof html === "function" || typeof latex === "function");
}

/** So that a plugin meets only ordinary numbers, and cannot change the notebook. */
export const copied = <T extends Json>(value: T): T => JSON.parse(JSON.stringify(value)) as T;
