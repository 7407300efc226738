// Turns the source into CommonJS chunks, which Node starts faster than ES modules.
// All that HOOK imports outright is one chunk, the core. Whatever is loaded with `import()` is a chunk of its own, and
// gets the core's modules from it as `core:PATH`.
const path = require("node:path");
const esbuild = require("esbuild");
const packs = require("./pack.cjs");

const { CORE, ROOT, chunkOf } = packs;

const HOOK = [
  "src/cli.ts",
  "src/commands/jupytext/command.ts",
  "src/commands/strip/command.ts",
  "src/commands/rewrite.ts",
  "src/config/parse-toml.ts",
];
const LIBRARY = ["src/index.ts", "src/formats/index.ts"];
/** These read files of their own at run time, or are optional. */
const NEVER_BUNDLED = ["#native-import", "bufferutil", "utf-8-validate"];
/** V8's compiled form is four times the size of the code, so a larger chunk is deflated instead. */
const LARGEST_COMPILED = 12_000;

/** @typedef {{ name: string, code: string, isCompiled: boolean }} Chunk */
/** @typedef {(target: string, args: import("esbuild").OnResolveArgs) => string | undefined} NameFor */

/** @type {Set<string>} */
const inputs = new Set(["bin/make-chunks.cjs"]);
/** Those that only the chunks of other commands are made from. @type {Set<string>} */
const laterInputs = new Set();

/** The chunks, and the files that they are made from. @type {() => Promise<{ chunks: Chunk[], first: string[], later: string[] }>} */
module.exports = async () => {
  const chunks = await makeChunks();
  return { chunks, first: [...inputs], later: [...laterInputs].filter((input) => !inputs.has(input)) };
};

/** @type {() => Promise<Chunk[]>} */
async function makeChunks() {
  const [lazy, packages, inCore] = [new Set(LIBRARY), new Set(), new Set(HOOK)];
  await single(CORE, HOOK.map((file) => `require("./${file}");`).join(""), (target, { kind }) => {
    if (kind === "import-statement") inCore.add(target);
    else (target.startsWith("src/") ? lazy : packages).add(target);
    return kind === "import-statement" || HOOK.includes(target) ? undefined : target;
  });
  const exported = new Set([...HOOK, ...[...lazy].filter((name) => inCore.has(name))]);
  const onlyLazy = (/** @type {Set<string>} */ names) => [...names].filter((name) => !inCore.has(name));
  const rest = await split(onlyLazy(lazy), (target) => {
    if (packages.has(target)) return target;
    return inCore.has(target) && target.startsWith("src/") && exported.add(target) ? `${CORE}:${target}` : undefined;
  });
  const core = await single(CORE, await tableOf([...exported]), (target, { kind }) => {
    if (inCore.has(target)) return kind === "dynamic-import" && exported.has(target) ? `${CORE}:${target}` : undefined;
    return packages.has(target) ? target : chunkOf(target);
  });
  const ofPackages = onlyLazy(packages).map((name) =>
    single(name, `module.exports = require("${name}");`, () => undefined),
  );
  return [core, ...(await Promise.all(ofPackages)), ...rest];
}

/**
 * The source of the core's entry. esbuild would make a module's exports at once, and as getters, so they are spelled out.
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

/** @type {(name: string, contents: string, nameFor: NameFor) => Promise<Chunk>} */
async function single(name, contents, nameFor) {
  const [output] = await build({ stdin: { contents, resolveDir: ROOT }, ...AS_SCRIPT }, nameFor);
  return { name, code: output?.text ?? "", isCompiled: true };
}

/** esbuild splits only ES modules, so each chunk is converted afterwards. @type {(entries: string[], nameFor: NameFor) => Promise<Chunk[]>} */
async function split(entries, nameFor) {
  const entryPoints = entries.map((file) => ({ in: file, out: path.basename(chunkOf(file), ".js") }));
  const converted = (await build({ entryPoints, format: "esm", splitting: true }, nameFor)).map(async (output) => {
    const { code } = await esbuild.transform(output.text, AS_SCRIPT);
    return { name: `./${path.basename(output.path)}`, code, isCompiled: code.length < LARGEST_COMPILED };
  });
  return Promise.all(converted);
}

/** `nameFor` can leave what the source imports to the loader. @type {(options: import("esbuild").BuildOptions, nameFor: NameFor) => Promise<import("esbuild").OutputFile[]>} */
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
  for (const input of Object.keys(metafile.inputs).filter((name) => !/^(<stdin>|builtin:)/.test(name))) {
    // A dependency changes only together with its package.json.
    (options.splitting ? laterInputs : inputs).add(
      input.replace(/^(.*node_modules\/(@[^/]+\/)?[^/]+\/).*/, "$1package.json"),
    );
  }
  return outputFiles;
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
