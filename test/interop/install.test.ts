// npm installs nbpair outside this checkout, and it does its main job there.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { barePath, example, expectMendedCommit } from "../support/commits.ts";
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { packageSource } from "../support/package-source.ts";

const source = packageSource();
const GIT_URL = `git+${pathToFileURL(source.repo).href}`;
const NOBODY = 65534;

function repository() {
  const box = example("pre-commit");
  fs.rmSync(box.path(".pre-commit-config.yaml"));
  box.write(".gitignore", "node_modules\n");
  box.write("package.json", '{ "private": true }\n');
  // Under `npm run`, these name this checkout as the place to install to, and carry its .npmrc.
  for (const name of ["local_prefix", "global_prefix", "prefix", "ignore_scripts"])
    delete box.env[`npm_config_${name}`];
  return box;
}

const npm = (box, ...args) => box.must("npm", ...args, "--prefer-offline", "--no-audit", "--no-fund");
const tarball = (box) => box.path(`../${npm(box, "pack", source.repo, "--pack-destination", box.home).trim()}`);

function installGlobally(box, spec) {
  const prefix = path.join(box.home, "global");
  npm(box, "install", "--global", "--prefix", prefix, spec);
  box.env.PATH = path.join(prefix, "bin") + path.delimiter + box.env.PATH;
  return prefix;
}

/** These load packages from outside the bundle. */
function expectFormatAndRender(box, nbpair) {
  box.write("more/nb.ipynb", ipynb([markdown("* $x^2$"), code("x=1")]));
  box.must(nbpair, "fmt", "more/nb.ipynb");
  expect(box.sources("more/nb.ipynb")).toEqual(["- $x^2$", "x = 1"]);
  box.must(nbpair, "render", "more/nb.ipynb", "-o", "nb.html");
  expect(box.read("nb.html")).toContain('class="katex"');
}

test.each([
  ["a tarball", tarball],
  ["a git URL", () => GIT_URL],
])("a project installs it from %s", (_, spec) => {
  const box = repository();
  npm(box, "install", "--save-dev", spec(box));
  box.must("node_modules/.bin/nbpair", "init");
  expectMendedCommit(box);
  expectFormatAndRender(box, "node_modules/.bin/nbpair");
});

test("a user installs it globally from a git URL", () => {
  const box = repository();
  installGlobally(box, GIT_URL);
  box.must("nbpair", "init");
  box.env.PATH = barePath(box);
  expectMendedCommit(box);
});

test("a read-only install works, with its own bundle while that is current and else with one in the user's cache", () => {
  const box = repository();
  const prefix = installGlobally(box, tarball(box));
  if (process.getuid() === 0) becomeNobody(box, prefix);
  const home = path.join(prefix, "lib", "node_modules", "nbpair");
  const cache = path.join(box.env.XDG_CACHE_HOME, "nbpair", "bundles");
  const whileReadOnly = (act) => {
    box.must("chmod", "-R", "a-w", home);
    try {
      act();
    } finally {
      box.must("chmod", "-R", "u+w", home);
    }
  };

  whileReadOnly(() => {
    box.must("nbpair", "init");
    expectMendedCommit(box);
    expectFormatAndRender(box, "nbpair");
  });
  expect(box.exists(path.join(home, "dist"))).toBe(false);
  expect(fs.readdirSync(cache)).toHaveLength(1);

  // As in a container image: the bundle is made first, and then every file's ctime changes.
  fs.rmSync(cache, { recursive: true });
  const version = box.must("nbpair", "--version");
  whileReadOnly(() => expect(box.must("nbpair", "--version")).toBe(version));
  const bundlesInCache = () => fs.readdirSync(cache, { recursive: true }).filter((file) => file.endsWith("bundle"));
  whileReadOnly(() => box.must("nbpair", "status"));
  expect(bundlesInCache()).toEqual([]);

  box.edit(path.join(home, "package.json"), `"version": "${version.trim()}"`, '"version": "10.0.0"');
  whileReadOnly(() => expect(box.must("nbpair", "--version")).toBe("10.0.0\n"));
  expect(bundlesInCache()).toHaveLength(1);
});

/** Root may write anywhere, so from here on the sandbox's programs run as another user. */
function becomeNobody(box, prefix) {
  fs.copyFileSync(process.execPath, path.join(prefix, "bin", "node"));
  box.env.HOME = box.home;
  const spawn = box.spawn.bind(box);
  const asNobody = ["setpriv", `--reuid=${NOBODY}`, `--regid=${NOBODY}`, "--clear-groups"];
  box.spawn = (command, options) => {
    spawn(["chown", "-R", `${NOBODY}:${NOBODY}`, box.home]);
    return spawn([...asNobody, ...command], options);
  };
}

test("pre-commit starts a project's install with no shell script, of which Windows has none", () => {
  const box = repository();
  npm(box, "install", "--save-dev", tarball(box));
  box.must("node_modules/.bin/nbpair", "init", "--runner", "pre-commit");
  expect(box.read(".pre-commit-config.yaml")).toContain("entry: node node_modules/nbpair/bin/nbpair.cjs hook");
  box.env.PRE_COMMIT_HOME = path.join(box.home, "pre-commit");
  expectMendedCommit(box);
});
