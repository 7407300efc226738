// Reads one version of a file for a diff. The bytes may come from git, so no twin is consulted.
import path from "node:path";
import { detectFormat } from "../formats/detect.ts";
import { findFormat } from "../formats/registry.ts";
import type { Notebook } from "../notebook/model.ts";
import { Problem } from "../notebook/problem.ts";
import { readIpynb } from "../notebook/read-ipynb.ts";
import { configuredTwins } from "../pairing/twins.ts";
import { decodeNotebook, decodeText } from "../workspace/encoding.ts";
import type { Context } from "./context.ts";

export interface Version {
  readonly notebook: Notebook;
  /** For a paired text, all the files of its pair. */
  readonly twins: readonly string[];
}

export const isIpynb = (file: string): boolean => path.extname(file).toLowerCase() === ".ipynb";

export async function readVersion(file: string, bytes: Uint8Array, context: Context): Promise<Version | Problem> {
  try {
    return isIpynb(file)
      ? { notebook: readIpynb(decodeNotebook(bytes).utf8), twins: [] }
      : await readText(file, decodeText(bytes).text, context);
  } catch (error) {
    if (error instanceof Problem) return error;
    throw error;
  }
}

async function readText(file: string, text: string, context: Context): Promise<Version> {
  const config = await context.configs.for(path.dirname(file));
  const { runProgram } = await import("../workspace/run-program.ts");
  const formatContext = { extension: path.extname(file), options: config.formatOptions, runProgram };
  const detected = detectFormat(text, formatContext.extension);
  const { notebook } = detected.read(text, formatContext);
  const twins = configuredTwins(config, file, notebook.metadata);
  const name = twins.find((twin) => twin.path === file)?.spec.name;
  const format = name === undefined ? detected : findFormat(formatContext.extension, name);
  if (format.recognises?.(text, formatContext) === false) return { notebook, twins: [] };
  return {
    notebook: format === detected ? notebook : format.read(text, formatContext).notebook,
    twins: twins.map((twin) => twin.path),
  };
}
