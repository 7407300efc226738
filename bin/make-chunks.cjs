// Turns the source into CommonJS chunks, which Node starts faster than ES modules.
// All that a tier's entries import outright is one chunk, less what an earlier tier has. Whatever else is loaded with
// `import()` is a chunk of its own. A chunk gets a tier's module as `TIER:PATH`.
const crypto = require("node:crypto");
const path = require("node:path");
const esbuild = require("esbuild");
const loader = require("./load.cjs");

const { ROOT } = loader;

/** The everyday runs: a commit with no notebook, one with notebooks, and one that formats them. */
const TIERS = {
  start: ["src/cli.ts", "src/commands/jupytext/command.ts", "src/config/parse-toml.ts"],
  pairs: [
    "src/commands/hook/judge-commit.ts",
    "src/commands/sync/command.ts",
    "src/commands/strip/command.ts",
    "src/commands/rewrite.ts",
  ],
  fmt: ["src/commands/fmt.ts"],
};
const LIBRARY = ["src/index.ts", "src/formats/index.ts"];
/** These read files of their own at run time, or are optional. */
const NEVER_BUNDLED = ["#native-import", "bufferutil", "utf-8-validate"];
/** V8's compiled form is four times the size of the code, so a larger chunk is deflated instead. */
const LARGEST_COMPILED = 12_000;

/** @typedef {{ name: string, code: string, isCompiled: boolean }} Chunk */
/** @typedef {(target: string, args: import("esbuild").OnResolveArgs) => string | undefined} NameFor */
/** @typedef {{ chunks: Chunk[], inputs: string[] }} Made The inputs are the files that they are made from. */

/** The chunks, in groups that go out of date together. @type {() => Promise<Made[]>} */
module.exports = async () => {
  const { tierOf, lazy, packages } = await survey();
  const wanted = new Set([...Object.values(TIERS).flat(), ...lazy]);
  const fromTier = (/** @type {string} */ file) => wanted.add(file) && `${tierOf.get(file)}:${file}`;

  const entries = [...lazy].filter((file) => !tierOf.has(file));
  const rest = await split(entries, (target) => {
    if (packages.has(target)) return target;
    return tierOf.has(target) ? fromTier(target) : undefined;
  });

  /** @type {Made[]} */
  const tiers = [];
  // A tier's table lists what the later ones want of it.
  for (const tier of Object.keys(TIERS).reverse()) {
    const table = await tableOf([...wanted].filter((file) => tierOf.get(file) === tier));
    const made = await single(tier, table, (target, { kind }) => {
      if (kind === "import-statement") return (tierOf.get(target) ?? tier) === tier ? undefined : fromTier(target);
      if (packages.has(target)) return target;
      return tierOf.has(target) ? fromTier(target) : chunkOf(target);
    });
    tiers.unshift(made);
  }
  const ofPackages = [...packages].map((name) => single(name, `module.exports = require("${name}");`, () => undefined));
  return withBuild([...tiers, ...(await Promise.all(ofPackages)), rest]);
};

/** Gives `src/system/build.ts` the digest of all the code. @type {(made: Made[]) => Made[]} */
function withBuild(made) {
  const hash = crypto.createHash("sha256");
  for (const { code } of made.flatMap(({ chunks }) => chunks)) hash.update(code);
  const build = JSON.stringify(hash.digest("hex"));
  const named = (/** @type {Chunk} */ chunk) => ({ ...chunk, code: chunk.code.replace(/\b__build\b/g, build) });
  return made.map(({ chunks, inputs }) => ({ chunks: chunks.map(named), inputs }));
}

/**
 * Which tier has each source, and what sources and packages the tiers load with `import()`.
 * @type {() => Promise<{ tierOf: Map<string, string>, lazy: Set<string>, packages: Set<string> }>}
 */
async function survey() {
  const [tierOf, lazy, packages] = [new Map(), new Set(LIBRARY), new Set()];
  for (const [tier, entries] of Object.entries(TIERS)) {
    for (const file of entries) tierOf.set(file, tier);
    await single(tier, entries.map((file) => `require("./${file}");`).join(""), (target, { kind }) => {
      const isSource = target.startsWith("src/");
      if (kind !== "import-statement") return (isSource ? lazy : packages).add(target) && target;
      if (isSource && !tierOf.has(target)) tierOf.set(target, tier);
      return tierOf.get(target) === tier ? undefined : target;
    });
  }
  return { tierOf, lazy, packages };
}

/** The chunk of a source file that no tier has. @type {(file: string) => string} */
const chunkOf = (file) => `./${file.slice("src/".length, -".ts".length).replaceAll("/", "-")}.js`;

/**
 * The source of a tier's entry. esbuild would make a module's exports at once, and as getters, so they are spelled out.
 * @type {(files: string[]) => Promise<string>}
 */
async function tableOf(files) {
  const options = { entryPoints: files, absWorkingDir: ROOT, outdir: "dist", write: false, metafile: true };
  const { metafile } = await esbuild.build({ ...options, format: "esm" });
  const modules = Object.values(metafile?.outputs ?? {}).map(({ entryPoint, exports }, at) => ({
    imported: `import * as m${at} from "./${entryPoint}";`,
    entry: `"${entryPoint}": () => ({ ${exports.map((name) => `${name}: m${at}.${name}`).join()} })`,
  }));
  const imports = modules.map(({ imported }) => imported).join("");
  return `${imports} export const modules = { ${modules.map(({ entry }) => entry).join()} };`;
}

const AS_SCRIPT = /** @type {const} */ ({ format: "cjs", minify: true, supported: { "dynamic-import": false } });

/** @type {(name: string, contents: string, nameFor: NameFor) => Promise<Made>} */
async function single(name, contents, nameFor) {
  const { outputs, inputs } = await build({ stdin: { contents, resolveDir: ROOT }, ...AS_SCRIPT }, nameFor);
  return { chunks: outputs.map(({ text }) => ({ name, code: text, isCompiled: true })), inputs };
}

/** esbuild splits only ES modules, so each chunk is converted afterwards. @type {(entries: string[], nameFor: NameFor) => Promise<Made>} */
async function split(entries, nameFor) {
  const entryPoints = entries.map((file) => ({ in: file, out: path.basename(chunkOf(file), ".js") }));
  const { outputs, inputs } = await build({ entryPoints, format: "esm", splitting: true }, nameFor);
  const converted = outputs.map(async (output) => {
    const { code } = await esbuild.transform(output.text, AS_SCRIPT);
    return { name: `./${path.basename(output.path)}`, code, isCompiled: code.length < LARGEST_COMPILED };
  });
  return { chunks: await Promise.all(converted), inputs };
}

/** `nameFor` can leave what the source imports to the loader. @type {(options: import("esbuild").BuildOptions, nameFor: NameFor) => Promise<{ outputs: import("esbuild").OutputFile[], inputs: string[] }>} */
async function build(options, nameFor) {
  const { outputFiles, metafile } = await esbuild.build({
    ...options,
    absWorkingDir: ROOT,
    outdir: "dist",
    bundle: true,
    platform: "node",
    target: "node20",
    external: NEVER_BUNDLED,
    alias: { debug: "./bin/no-debug.cjs" },
    define: { "import.meta.url": "undefined" },
    plugins: [{ name: "chunks", setup: (plugin) => redirect(plugin, nameFor) }],
    logLevel: "silent",
    metafile: true,
    write: false,
  });
  const files = Object.keys(metafile.inputs).filter((name) => !/^(<stdin>|builtin:)/.test(name));
  // A dependency changes only together with its package.json.
  const inputs = files.map((file) => file.replace(/^(.*node_modules\/(@[^/]+\/)?[^/]+\/).*/, "$1package.json"));
  return { outputs: outputFiles, inputs: [...new Set(inputs)] };
}

/** @type {(plugin: import("esbuild").PluginBuild, nameFor: NameFor) => void} */
function redirect({ onLoad, onResolve }, nameFor) {
  onResolve({ filter: /^/ }, (args) => {
    if (!args.importer.startsWith(path.join(ROOT, "src", path.sep)) || args.path.startsWith("#")) return undefined;
    // A default import would copy every property of a built-in module, once for each file.
    const isBuiltin = /^node:(fs|module|os|path)$/.test(args.path) && args.kind === "import-statement";
    if (isBuiltin) return { path: args.path, namespace: "builtin" };
    if (args.path.startsWith("node:")) return undefined;
    const file = path.relative(ROOT, path.resolve(args.resolveDir, args.path)).replaceAll(path.sep, "/");
    const name = nameFor(args.path.startsWith(".") ? file : args.path, args);
    return name === undefined ? undefined : { path: name, external: true };
  });
  // `node:module` takes a millisecond to load, and the loader has the `require` that it would make.
  onLoad({ filter: /^node:module$/, namespace: "builtin" }, () => ({
    contents: "export const createRequire = () => __installed;",
  }));
  onLoad({ filter: /^/, namespace: "builtin" }, (args) => ({ contents: `export default require("${args.path}");` }));
}
