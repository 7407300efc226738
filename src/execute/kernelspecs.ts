import fs from "node:fs";
import path from "node:path";
import { type JsonObject, objectField, stringField } from "../notebook/json.ts";
import type { Notebook } from "../notebook/model.ts";
import { installed } from "../system/packages.ts";
import { chooseKernel, kernelMissing, kernelWish, type KernelWish, speaks } from "./choose-kernel.ts";
import { activePython, dataFolderOf, type KernelFolder, kernelFolders, pythonOf } from "./kernel-folders.ts";
import { badKernelspec, kernelNotOfEnvironment } from "./messages.ts";
import { listField, objectIn } from "./protocol.ts";

export interface Kernelspec {
  readonly name: string;
  readonly displayName: string;
  readonly language: string;
  /** A bare `python` is resolved to that of the kernel's environment. Empty if kernel.json is damaged. */
  readonly argv: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  /** The folder that holds its kernel.json. */
  readonly resources: string;
  readonly prefix: string | undefined;
}

const NATIVE = "python3";

/** The kernel that Jupyter would start for a notebook in `folder`. */
export function findKernel(wish: KernelWish, folder: string): Kernelspec {
  const choose = (offers: readonly Kernelspec[]): Kernelspec | undefined =>
    (wish.name === undefined ? ofActivePython(wish, offers, folder) : undefined) ?? chooseKernel(wish, offers);
  let offers = kernelsIn(kernelFolders(folder), folder);
  if (!choose(offers)) offers = distinct([...offers, ...kernelsKnownToPython(folder)]);
  const found = choose(offers);
  if (!found) throw kernelMissing(wish, offers);
  if (found.argv.length === 0) throw badKernelspec(found.resources);
  return found;
}

/** A notebook's `kernelspec` metadata for the kernel `name`; `-` is the active environment's, for its language. */
export function kernelspecFor(name: string, notebook: Notebook, folder: string = process.cwd()): JsonObject {
  const wish = kernelWish(notebook, { kernel: name });
  let kernel = findKernel(wish, folder);
  const python = name === "-" && speaks(kernel, "python") ? activePython(folder) : undefined;
  if (python && !ofActivePython(wish, [kernel], folder)) {
    const [own] = kernelsKnownToPython(folder).filter((offer) => speaks(offer, "python"));
    if (!own) throw kernelNotOfEnvironment(python, [...new Set(kernelsIn(kernelFolders(folder), folder).map(nameOf))]);
    kernel = own;
  }
  return { display_name: kernel.displayName, language: kernel.language, name: kernel.name };
}

const nameOf = ({ name }: Kernelspec): string => name;

function ofActivePython(wish: KernelWish, offers: readonly Kernelspec[], folder: string): Kernelspec | undefined {
  const python = activePython(folder);
  const own = offers.filter(({ argv: [program] }) => python && path.dirname(program ?? "") === path.dirname(python));
  const fitting = own.filter((offer) => speaks(offer, wish.language));
  return fitting.find(({ name }) => name === NATIVE) ?? fitting[0];
}

function kernelsIn(folders: readonly KernelFolder[], project: string): Kernelspec[] {
  const kernels = folders.flatMap(({ data, prefix }) => {
    const parent = path.join(data, "kernels");
    return namesIn(parent).flatMap((name) => readKernelspec(path.join(parent, name), prefix, project) ?? []);
  });
  return distinct(kernels);
}

const distinct = (kernels: readonly Kernelspec[]): Kernelspec[] =>
  kernels.filter(({ name }, i) => kernels.findIndex((other) => other.name === name) === i);

function namesIn(folder: string): string[] {
  try {
    return fs.readdirSync(folder).sort();
  } catch {
    return [];
  }
}

function readKernelspec(resources: string, prefix: string | undefined, project: string): Kernelspec | undefined {
  let spec: JsonObject;
  try {
    spec = objectIn(fs.readFileSync(path.join(resources, "kernel.json")));
  } catch {
    return undefined;
  }
  const name = path.basename(resources).toLowerCase();
  const argv = listField(spec, "argv").filter((word) => typeof word === "string");
  const python = /^python(3(\.\d+)?)?$/.test(argv[0] ?? "") && ((prefix && pythonOf(prefix)) ?? activePython(project));
  const env = Object.entries(objectField(spec, "env")).flatMap(([key, value]) =>
    typeof value === "string" ? [[key, value] as const] : [],
  );
  return {
    name,
    displayName: stringField(spec, "display_name") ?? name,
    language: stringField(spec, "language") ?? "",
    argv: python ? [python, ...argv.slice(1)] : argv,
    env: Object.fromEntries(env),
    resources,
    prefix,
  };
}

const ASK_PYTHON = `import sys
sys.path = [folder for folder in sys.path if folder]
import importlib.util, json, site
native = importlib.util.find_spec("ipykernel_launcher") is not None
print(json.dumps({"prefix": sys.prefix, "user": site.getuserbase(), "native": native}))`;

/**
 * The slow way, for when the folders hold no answer. A shim such as pyenv's hides its environment, and Jupyter offers
 * an importable ipykernel as `python3` even without a kernelspec.
 */
function kernelsKnownToPython(folder: string): Kernelspec[] {
  const python = activePython(folder);
  if (!python) return [];
  // Not execa, which cannot be loaded on demand from synchronous code and would slow every cache hit.
  const { spawnSync } = installed("node:child_process") as typeof import("node:child_process");
  const asked = spawnSync(python, ["-c", ASK_PYTHON], { cwd: folder, timeout: 30_000, windowsHide: true });
  const answer = asked.status === 0 ? objectIn(asked.stdout) : {};
  const prefix = stringField(answer, "prefix");
  if (prefix === undefined) return [];
  const folders = [prefix, stringField(answer, "user") ?? prefix].map((base) => ({ data: dataFolderOf(base) }));
  const argv = [python, "-m", "ipykernel_launcher", "-f", "{connection_file}"];
  const displayName = "Python 3 (ipykernel)";
  const native = { name: NATIVE, displayName, language: "python", argv, env: {}, resources: prefix, prefix };
  return distinct([...kernelsIn(folders, folder), ...(answer.native === true ? [native] : [])]);
}
