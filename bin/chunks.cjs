// Turns the source into CommonJS chunks, which Node starts faster than ES modules. All that a hook runs is one chunk,
// the core. The rest is split, loads on demand, and gets the core's modules from it as `core:PATH`.
const path = require("node:path");
const packs = require("./pack.cjs");

const { CORE, ROOT } = packs;

const CLI = "src/cli.ts";
const LIBRARY_ENTRIES = ["src/index.ts", "src/formats/index.ts"];
/** These load files of their own at run time, or are optional. */
const EXTERNAL = [
  "#native-import",
  "@astral-sh/ruff-wasm-nodejs",
  "bufferutil",
  "iconv-lite",
  "prettier",
  "utf-8-validate",
  "zeromq",
];
/** Packages that only some runs need. Each is a chunk of its own name. */
const SOMETIMES = ["picomatch", "simple-git", "yaml"];
/** A module that is imported on demand stays out of the core if it matches. */
const OFF_THE_HOOK = [
  /^src\/(execute|render|transform)\//,
  /^src\/commands\/(?!hook\/(?!half|one-way)|jupytext\/command|sync\/(?!since))/,
  /^src\/pipeline\/(transform|report|gather\/unmerged)/,
  /^src\/(formats\/nearest|git\/history|config\/parse-yaml|system\/run-program)/,
];

/** Outside the core, the small chunks are nbpair's own commands, and the large ones are libraries. */
const LARGEST_COMPILED = 10_000;

/** @typedef {{ name: string, code: string, isCompiled: boolean }} Chunk */
/** @typedef {import("esbuild").BuildOptions} BuildOptions */

/** `inputs` are the files that they were made from. @type {() => Promise<{ chunks: Chunk[], inputs: string[] }>} */
exports.makeChunks = async () => {
  const [later, wanted] = [new Set(LIBRARY_ENTRIES), new Set([CLI])];
  const [{ inputs: inCore }, ...packages] = await Promise.all([
    core(wanted, later),
    ...SOMETIMES.map((name) =>
      single(name, `module.exports = require("${name}");`, { external: [], alias: { debug: "./bin/no-debug.cjs" } }),
    ),
  ]);
  const rest = await split([...later], (file) => inCore.includes(file) && !!wanted.add(file));
  const built = [await core(wanted, later), ...packages, rest];
  return { chunks: built.flatMap(({ chunks }) => chunks), inputs: built.flatMap(({ inputs }) => inputs) };
};

/** @typedef {Promise<{ chunks: Chunk[], inputs: string[] }>} Built */

/** Exports the `wanted` modules, and adds to `later` those that it leaves out. @type {(wanted: Set<string>, later: Set<string>) => Built} */
function core(wanted, later) {
  const table = [...wanted].map((file) => `${JSON.stringify(file)}: () => require("./${file}")`);
  const leaveOut = redirect((file, kind) => {
    if (kind !== "dynamic-import" || !OFF_THE_HOOK.some((pattern) => pattern.test(file))) return undefined;
    later.add(file);
    return packs.chunkOf(file);
  });
  return single(CORE, `module.exports = { ${table.join()} };`, { plugins: [leaveOut, builtins] });
}

/** @type {(name: string, contents: string, options: BuildOptions) => Built} */
async function single(name, contents, options) {
  const stdin = { contents, resolveDir: ROOT };
  const { files, inputs } = await build({
    stdin,
    format: "cjs",
    minify: true,
    supported: { "dynamic-import": false },
    ...options,
  });
  return { chunks: files.map(({ text }) => ({ name, code: text, isCompiled: true })), inputs };
}

/** esbuild splits only ES modules, so each chunk is converted afterwards. @type {(entries: string[], isInCore: (file: string) => boolean) => Built} */
async function split(entries, isInCore) {
  const name = (/** @type {string} */ file) => path.basename(packs.chunkOf(file), ".js");
  const { files, inputs } = await build({
    // An entry that is also imported outright is in the core already, and its chunk only passes that on.
    entryPoints: entries.map((file) => ({ in: isInCore(file) ? `forward:${file}` : file, out: name(file) })),
    format: "esm",
    splitting: true,
    plugins: [forward, builtins, redirect((file) => (isInCore(file) ? `${CORE}:${file}` : undefined))],
  });
  const converted = files.map(async (file) => {
    const { code } = await require("esbuild").transform(file.text, {
      format: "cjs",
      minify: true,
      supported: { "dynamic-import": false },
    });
    return { name: `./${path.basename(file.path)}`, code, isCompiled: code.length < LARGEST_COMPILED };
  });
  return { chunks: await Promise.all(converted), inputs };
}

/** @type {import("esbuild").Plugin} */
const forward = {
  name: "forward",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^forward:/ }, (args) => ({ path: args.path.slice("forward:".length), namespace: "forward" }));
    onLoad({ filter: /^/, namespace: "forward" }, (args) => ({
      contents: `export * from "./${args.path}";`,
      resolveDir: ROOT,
    }));
  },
};

/**
 * A default import would copy every property of a built-in module, once for each file. `node:module` takes a
 * millisecond to load, and the loader has the `require` that it would make.
 * @type {import("esbuild").Plugin} */
const builtins = {
  name: "builtins",
  setup({ onLoad, onResolve }) {
    onResolve({ filter: /^node:(fs|module|os|path)$/ }, (args) =>
      args.importer.endsWith(".ts") && args.kind === "import-statement"
        ? { path: args.path, namespace: "builtin" }
        : undefined,
    );
    onLoad({ filter: /^/, namespace: "builtin" }, (args) => ({
      contents:
        args.path === "node:module"
          ? "export const createRequire = () => __installed;"
          : `export default require("${args.path}");`,
    }));
  },
};

/** Leaves a source file to the loader, under the name that `nameFor` gives. @type {(nameFor: (file: string, kind: string) => string | undefined) => import("esbuild").Plugin} */
function redirect(nameFor) {
  return {
    name: "redirect",
    setup({ onResolve }) {
      onResolve({ filter: /^\..*\.ts$/ }, (args) => {
        const file = path.relative(ROOT, path.resolve(args.resolveDir, args.path)).replaceAll(path.sep, "/");
        const name = nameFor(file, args.kind);
        return name === undefined ? undefined : { path: name, external: true };
      });
    },
  };
}

/** @type {(options: BuildOptions) => Promise<{ files: import("esbuild").OutputFile[], inputs: string[] }>} */
async function build(options) {
  const { outputFiles, metafile } = await require("esbuild").build({
    absWorkingDir: ROOT,
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    external: [...EXTERNAL, ...SOMETIMES],
    define: { "import.meta.url": "undefined" },
    logLevel: "silent",
    ...options,
    metafile: true,
    write: false,
  });
  return {
    files: outputFiles,
    inputs: Object.keys(metafile.inputs).filter((input) => !/^(<stdin>|builtin:|forward:)/.test(input)),
  };
}
