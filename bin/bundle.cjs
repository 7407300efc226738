// `node bundle.cjs FILE` turns the source into CommonJS chunks, which Node starts faster than ES modules.
// All that HOOK imports outright is one chunk, the core. Whatever is loaded with `import()` is a chunk of its own, and
// gets the core's modules from it as `core:PATH`.
// `node bundle.cjs --ahead` stores the chunks for a package that goes without esbuild, which is made for one platform.
const fs = require("node:fs");
const path = require("node:path");
const v8 = require("node:v8");
const vm = require("node:vm");
const zlib = require("node:zlib");
const packs = require("./pack.cjs");

const { CORE, ROOT, chunkOf, wrapped } = packs;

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
const MADE_AHEAD = "bin/chunks.json";

/** @typedef {{ name: string, code: string, isCompiled: boolean }} Chunk */
/** @typedef {(target: string, args: import("esbuild").OnResolveArgs) => string | undefined} NameFor */

/** @type {Set<string>} */
const inputs = new Set(["package.json", "bin/bundle.cjs", "bin/pack.cjs", "bin/rehearse.cjs"]);
/** Those that only the chunks of other commands are made from. @type {Set<string>} */
const laterInputs = new Set();

/** @type {(file: string) => Promise<void>} */
async function bundle(file) {
  const started = Date.now();
  const chunks = chunksMadeAhead() ?? (await makeChunks());
  const marked = (/** @type {string[]} */ files) => {
    // A file that was saved while esbuild ran may be newer than the bundle.
    const isSure = files.every((each) => fs.statSync(path.join(ROOT, each)).ctimeMs < started);
    return { files, stamp: isSure ? packs.stamp(files) : "", digest: isSure ? packs.digest(files) : "" };
  };
  const later = [...laterInputs].filter((input) => !inputs.has(input));
  const rehearsed = await rehearsedScripts(chunks);
  const all = chunks.map((chunk) => stored(chunk, rehearsed.get(chunk.name)));
  packs.write(file, { first: marked([...inputs]), later: marked(later) }, all);
}

/** The chunks that everyday runs load, as those leave them. @type {(chunks: Chunk[]) => Promise<Map<string, vm.Script>>} */
async function rehearsedScripts(chunks) {
  /** @type {Map<string, vm.Script>} */
  const scripts = new Map();
  const load = packs.loaderOf((name) => {
    const code = chunks.find((chunk) => chunk.name === name)?.code;
    return code === undefined ? undefined : scripts.set(name, new vm.Script(wrapped(code))).get(name);
  });
  try {
    await require("./rehearse.cjs")(/** @type {typeof import("../src/cli.ts")} */ (load(`${CORE}:src/cli.ts`)).main);
  } catch (error) {
    console.error(`The rehearsal failed, so every function is compiled: ${String(error)}`);
    scripts.clear();
  }
  return scripts;
}

/** @type {() => Promise<void>} */
async function makeChunksAhead() {
  fs.writeFileSync(path.join(ROOT, MADE_AHEAD), JSON.stringify(await makeChunks()));
}

/** @type {() => Chunk[] | undefined} */
function chunksMadeAhead() {
  if (!fs.existsSync(path.join(ROOT, MADE_AHEAD))) return undefined;
  inputs.add(MADE_AHEAD);
  return JSON.parse(fs.readFileSync(path.join(ROOT, MADE_AHEAD), "utf8"));
}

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
  const { metafile } = await require("esbuild").build({ ...options, format: "esm" });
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
    const { code } = await require("esbuild").transform(output.text, AS_SCRIPT);
    return { name: `./${path.basename(output.path)}`, code, isCompiled: code.length < LARGEST_COMPILED };
  });
  return Promise.all(converted);
}

/** `nameFor` can leave what the source imports to the loader. @type {(options: import("esbuild").BuildOptions, nameFor: NameFor) => Promise<import("esbuild").OutputFile[]>} */
async function build(options, nameFor) {
  const { outputFiles, metafile } = await require("esbuild").build({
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

/** @type {(chunk: Chunk, rehearsed: vm.Script | undefined) => import("./pack.cjs").Stored} */
function stored({ name, code, isCompiled }, rehearsed) {
  const source = Buffer.from(wrapped(code));
  if (!isCompiled) return { name, bytes: zlib.deflateRawSync(source), codeLength: 0 };
  const script = rehearsed ?? whollyCompiled(code);
  return { name, bytes: Buffer.concat([source, script.createCachedData()]), codeLength: source.length };
}

/** @type {(code: string) => vm.Script} */
function whollyCompiled(code) {
  v8.setFlagsFromString("--no-lazy");
  const script = new vm.Script(wrapped(code));
  v8.setFlagsFromString("--lazy");
  return script;
}

(process.argv[2] === "--ahead" ? makeChunksAhead() : bundle(String(process.argv[2]))).catch((error) => {
  console.error(String(error.message).split("\nRequire stack")[0]);
  process.exitCode = 1;
});
