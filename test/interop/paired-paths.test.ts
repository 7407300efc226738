import path from "node:path";
import { Configs } from "../../src/config/config.ts";
import { configuredTwins } from "../../src/pairing/twins.ts";
import { code, ipynb, KERNEL } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";

const formats = (text) => ({ "jupytext.toml": `formats = "${text}"\n` });
const TREES = '[tool.jupytext.formats]\n"notebooks/" = "ipynb"\n"scripts/" = "py:percent"\n';
const LIST = '[[formats]]\n"n/t/" = "ipynb"\n"d/" = "md"\n[[formats]]\n"n/" = "ipynb"\n"s/" = "py"\n';

const NAMES = [
  ...["jupytext", ".jupytext"].flatMap((stem) => ["", ".toml", ".yml", ".yaml", ".json"].map((end) => stem + end)),
  "pyproject.toml",
];
/** Each file pairs with a suffix of its own, so the twin shows which one was read. */
function rivals(names) {
  const content = (name, value) => {
    if (/\.(json|ya?ml)$/.test(name)) return JSON.stringify({ formats: value });
    return `${name === "pyproject.toml" ? "[tool.jupytext]\n" : ""}formats = "${value}"\n`;
  };
  return Object.fromEntries(names.map((name) => [name, content(name, `ipynb,_${NAMES.indexOf(name)}.py`)]));
}

const LAYOUTS = [
  [formats("ipynb,py,md,Rmd"), ["a/nb.v2.ipynb", "nb.md", "nb.R"]],
  [formats("ipynb,auto:percent"), ["nb.ipynb"]],
  [formats("notebook,markdown"), ["nb.ipynb"]],
  [formats("ipynb,.pct.py:percent,py:light"), ["nb.ipynb", "nb.pct.py"]],
  [formats("ipynb,s/t_/_x.py"), ["a/nb.ipynb", "a/s/t_nb_x.py", "a/s/nb.py"]],
  [formats("ipynb,../s//py"), ["a/nb.ipynb", "s/other.py"]],
  [formats("nb_python//py:percent,colabs//ipynb"), ["a/colabs/nb.ipynb", "a/nb_python/nb.py", "colabs/a/nb.ipynb"]],
  [formats("ipynb,py;ipynb,md"), ["nb.ipynb", "nb.md"]],
  [formats("py:percent,md"), ["nb.ipynb", "nb.py"]],
  [{ "pyproject.toml": TREES }, ["notebooks/a/notebooks/b/nb.ipynb", "x/scripts/y/nb.py", "src/lib.py"]],
  [{ "notebooks/pyproject.toml": TREES }, ["notebooks/nb.ipynb"]],
  [{ "jupytext.toml": LIST }, ["n/t/nb.ipynb", "n/u/nb.ipynb", "d/nb.md"]],
  [{ ...formats("ipynb,py"), "a/jupytext.yml": "comment_magics: no\n" }, ["a/nb.ipynb"]],
  [{ ...formats("ipynb,py"), "a/pyproject.toml": "[tool.black]\n" }, ["a/nb.ipynb"]],
  [{ "../xdg/jupytext/jupytext.toml": 'formats = "ipynb,md"\n' }, ["nb.ipynb"]],
  [{ "jupytext.toml": 'default_jupytext_formats = "ipynb,md"\n' }, ["nb.ipynb"]],
  [formats("ipynb,py"), ["nb.ipynb"], "ipynb,md"],
  [formats("ipynb,py"), ["nb.ipynb"], "ipynb"],
  [{}, ["n/a/nb.ipynb"], "n///ipynb,s///py"],
  ...NAMES.map((_, i) => [rivals(NAMES.slice(i)), ["nb.ipynb"]]),
];

// One Python process answers for every layout, since Jupytext takes a second to start.
const PAIRED_PATHS = `
import contextlib, io, json, os, sys
from jupytext.cli import jupytext
for root, xdg, file in json.load(sys.stdin):
    os.chdir(root)
    os.environ["XDG_CONFIG_HOME"] = xdg
    with contextlib.redirect_stdout(io.StringIO()) as printed:
        jupytext(["--paired-paths", file])
    print(json.dumps([os.path.abspath(line) for line in printed.getvalue().splitlines()]))
`;

test("in every layout, a file has the twins that Jupytext gives it", async () => {
  const cases = [];
  for (const [configs, files, own] of LAYOUTS) {
    const box = new Sandbox();
    box.env.XDG_CONFIG_HOME = path.join(box.home, "xdg");
    for (const [name, content] of Object.entries(configs)) box.write(name, content);
    for (const file of files) {
      const isNotebook = file.endsWith(".ipynb");
      const metadata = { kernelspec: KERNEL, ...(own && { jupytext: { formats: own } }) };
      box.write(file, isNotebook ? ipynb([code("1")], { metadata }) : "# %%\n1\n");
      cases.push({ box, configs, file, metadata: isNotebook ? metadata : {} });
    }
  }
  const input = JSON.stringify(cases.map(({ box, file }) => [box.root, box.env.XDG_CONFIG_HOME, file]));
  const { stdout, stderr } = cases[0].box.spawn(["python", "-c", PAIRED_PATHS], { input });
  expect(stderr).not.toContain("Traceback");
  const theirs = stdout.trim().split("\n");
  for (const [i, { box, configs, file, metadata }] of cases.entries()) {
    const config = await new Configs(box.env).for(path.dirname(box.path(file)));
    const ours = configuredTwins(config, box.path(file), metadata).map((twin) => twin.path);
    const twins = ours.filter((twin) => twin !== box.path(file));
    expect({ configs, file, twins }).toEqual({ configs, file, twins: JSON.parse(theirs[i]) });
  }
});
