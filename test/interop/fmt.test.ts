// The built-in formatter and stripper beside the native tools.
import { code, ipynb, markdown } from "../support/notebooks.ts";
import { display, error, picture, ran, stream } from "../support/outputs.ts";
import { NBPAIR, PAIRING, Sandbox } from "../support/sandbox.ts";

const UNTIDY = [
  "%matplotlib inline\nimport os,sys\n\n\n",
  "import re\n\n\n\nx={ 'a':1 }",
  "def f( a,b ):\n  '''Adds.  '''\n  !echo {a}\n  return a+b",
  "\n\n# a comment\nclass A : pass",
  "%%time\nfiles=[f( 1,2 ) for _ in range(3)]",
  "%%bash\nx=1",
  "import abc",
  `total = f(${"some_long_argument, ".repeat(6)})\n\n\n\n\n`,
];

test("fmt makes the cells that native Ruff makes", () => {
  const box = new Sandbox();
  box.write("ruff.toml", "line-length = 60\n[format]\nquote-style = 'single'\n");
  const cells = [...UNTIDY, "plot( x );", "'''  text  '''", "for i in x: f( i );"].map((source) => code(source, "7\n"));
  for (const name of ["ours", "native"]) box.write(`${name}.ipynb`, ipynb(cells));
  box.must(...NBPAIR, "fmt", "ours.ipynb");
  box.must("ruff", "format", "native.ipynb");
  expect(box.sources("ours.ipynb")).toEqual(box.sources("native.ipynb"));
});

test.each(["exists", "is new"])("Ruff and Black leave the twin alone after fmt, when it %s", (state) => {
  const box = new Sandbox();
  const [first, ...rest] = [...UNTIDY, "plot(x);  # fmt: skip"].map((source) => code(source));
  box.write("jupytext.toml", PAIRING);
  box.write("nb.ipynb", ipynb([first, markdown("Notes \n\n```\nx \n```"), ...rest, markdown("End")]));
  if (state === "exists") box.must(...NBPAIR, "sync", "nb.ipynb");
  box.must(...NBPAIR, "fmt", "nb.ipynb");
  expect(box.must("ruff", "format", "--diff", "nb.py")).toBe("");
  expect(box.must("black", "--diff", "nb.py")).toBe("");
  expect(box.nbpair("check", "--fmt")).toMatchObject({ status: 0, said: "" });
  expect(box.nbpair("check")).toMatchObject({ status: 0, said: "" });
});

test.each([
  [[]],
  [["--keep-count"]],
  [["--keep-output", "--drop-output-type", "stream:stderr"]],
  [["--keep-output-type", "error"]],
  [["--max-size", "60"]],
  [["--extra-keys", "cell.attachments"]],
  [["--drop-empty-cells", "--drop-tagged-cells", "a b", "--strip-init-cells"]],
  [["--extra-keys", "metadata.kernelspec cell.metadata.tags", "--keep-metadata-keys", "metadata.widgets"]],
])("strip %j leaves what nbstripout leaves", (flags) => {
  const box = new Sandbox();
  const result = { ...display({ "text/plain": ["7"] }), output_type: "execute_result", execution_count: 1 };
  const cells = [
    markdown("Notes", { heading_collapsed: true, tags: ["b"] }),
    ran("f()", [stream("stdout", ["a\n"]), stream("stderr", ["b\n"]), result], { scrolled: true }),
    ran("g()", [error("oh"), display({ ...picture(9, 9), "text/plain": ["<Figure>"] })], { tags: ["c"] }),
    ran("h()", [result], { tags: ["keep_output"] }),
    ran("i()", [result], { init_cell: true }),
    code(" "),
    { ...markdown("![Pasted](attachment:a.png)"), attachments: { "a.png": { "image/png": "AAAA" } } },
    { ...markdown("Saved by VS Code"), attachments: {} },
  ];
  for (const name of ["ours", "theirs"]) box.write(`${name}.ipynb`, ipynb(cells, { metadata: { widgets: {} } }));
  box.must(...NBPAIR, "strip", "ours.ipynb", ...flags);
  box.must("nbstripout", "theirs.ipynb", "--keep-id", ...flags);
  expect(box.json("ours.ipynb")).toEqual(box.json("theirs.ipynb"));
});
