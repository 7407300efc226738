// Runs one command line after another, as bin/nbpair.cjs would run each. resident.ts is the other end.
const fs = require("node:fs");
const { createRequire } = require("node:module");
const vm = require("node:vm");
const { bundle } = require("../../bin/current-bundle.cjs");

const [REQUESTS, STATUSES] = [3, 4];
const HANG_MS = 280_000;
const [LAUNCHER, LOADER] = ["nbpair", "load"].map((name) => require.resolve(`../../bin/${name}.cjs`));
const requestFile = process.argv[2];

const { code, build } = bundle();
const fill = vm.runInThisContext(code);

async function run({ args, cwd, env }) {
  for (const name of Object.keys(process.env)) delete process.env[name];
  Object.assign(process.env, env);
  process.chdir(cwd);
  process.argv = [process.execPath, LAUNCHER, ...args];
  const entries = {};
  fill(entries, createRequire(LOADER), LOADER, build);
  const status = await entries.cli().main(args);
  // A process ends only when nothing keeps it alive.
  await new Promise((resolve) => process.once("beforeExit", resolve));
  return status;
}

async function serve() {
  while (fs.readSync(REQUESTS, Buffer.alloc(1)) === 1) {
    const hang = setTimeout(() => process.exit(), HANG_MS).unref();
    const status = await run(JSON.parse(fs.readFileSync(requestFile, "utf8")));
    clearTimeout(hang);
    fs.writeSync(STATUSES, Buffer.of(status));
    // Node tells of an empty event loop again only if there has been work in it.
    await new Promise(setImmediate);
  }
}

void serve();
