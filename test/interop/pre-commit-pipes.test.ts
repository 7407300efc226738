import { code, ipynb, markdown } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

const ARGS = [
  "--update-metadata",
  '{"jupytext":{"notebook_metadata_filter":"all", "cell_metadata_filter":"-all"}, "accelerator":"GPU"}',
  ...["--set-formats", "nb_python//py:percent,colabs//ipynb"],
  ...["--pipe", "black", "--pipe", 'isort - --treat-comment-as-code "# %%"', "--pipe-fmt", "py:percent", "--sync"],
];

test("under pre-commit, a Jupytext hook's args with black and isort pass on the second try", () => {
  const box = new Sandbox();
  const entry = `'${NBPAIR.join("' '")}' hook`;
  const hook = { id: "nbpair", name: "nbpair", language: "system", entry, args: ARGS, require_serial: true };
  box.write(".pre-commit-config.yaml", JSON.stringify({ repos: [{ repo: "local", hooks: [hook] }] }));
  box.must("pre-commit", "install");
  const [notebook, script] = ["tutorials/colabs/intro.ipynb", "tutorials/nb_python/intro.py"];
  const commitsOnSecondTry = () => {
    box.git("add", "--all");
    expect(box.spawn(["git", "commit", "-m", "first"])).toMatchObject({
      status: 1,
      said: expect.stringMatching(/git add/),
    });
    box.git("add", "--all");
    box.git("commit", "-m", "second");
    expect(box.git("status", "--porcelain")).toBe("");
  };

  const cells = [markdown("Intro"), code("!pip install a\nimport sys,os"), code("def f( ): return 'a'\nf( );", "7\n")];
  box.write(notebook, ipynb(cells));
  commitsOnSecondTry();
  expect(box.sources(notebook)).toEqual([
    "Intro",
    "!pip install a\nimport os\nimport sys",
    'def f():\n    return "a"\n\n\nf();',
  ]);
  expect(box.read(script)).toContain("#   accelerator: GPU\n");

  box.edit(script, "import sys", "import sys,abc");
  commitsOnSecondTry();
  expect(box.sources(notebook)[1]).toBe("!pip install a\nimport abc\nimport os\nimport sys");
  expect(box.outputs(notebook)).toEqual([null, null, "7\n"]);
});
