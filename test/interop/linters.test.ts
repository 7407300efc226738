// Linters find in a notebook the faults that it has, and no others.
import { markdown } from "../support/notebooks.ts";
import { Sandbox } from "../support/sandbox.ts";
import { transformed } from "../support/transform.ts";

const check = async (cells, command) =>
  (await transformed(new Sandbox({ git: false }), cells, { check: [command] })).findings;

const MYPY = "mypy --cache-dir=/dev/null --config-file=";

test.each([
  "flake8 --extend-ignore=E402,F401",
  "black --check --diff",
  "isort --check --diff",
  "ruff format --diff -",
  "ruff check --preview --select E3,I,W -",
])("%s accepts any two tidy cells in a row, with or without prose between them", async (command) => {
  const kinds = [
    "N = 1",
    "N = 1\n# print(N)",
    "def N():\n    return 1",
    "def N():\n    return 1\n    # done",
    "# About\nclass N:\n    pass",
    "@staticmethod\ndef N():\n    pass",
    "%store -r N_\ndef N():\n    return N_",
    "import N",
    "# Only a comment",
    "%pwd",
    "%%bash\nls",
    "",
  ];
  const pairs = kinds.flatMap((a) => kinds.flatMap((b) => [a, b, "x = 0", a, undefined, b, "x = 0"]));
  const cells = pairs.map((source, i) => source?.replaceAll("N", `n${i}`) ?? markdown("Notes"));
  expect(await check(cells, command)).toEqual([]);
});

test.each(["flake8", "ruff check --select E,F,I,B,SIM,RUF -", MYPY, "black --check --diff", "isort --check"])(
  "%s knows the names that magics define and use",
  async (command) => {
    const cells = [
      "import os",
      "%store -r depth\nimport sys",
      " !pip install tides",
      "%time low, high = divmod(depth, 2)\nprint(low + high, os.sep)",
      "%%capture out\nprint(1)",
      "out.show()\n%timeit sys.exit",
      "%%bash --out listing\nls",
      "  print(listing.upper())\n  display(low)",
      'def show(folder):\n    name = folder + "x"\n    !ls {name}',
    ];
    expect(await check(cells, command)).toEqual([]);
  },
);

test.each([
  "flake8 --show-source",
  "ruff check --output-format full --select F -",
  "ruff format --no-cache --diff {}",
  `${MYPY} --pretty`,
  "black --check --diff",
  "pytest -p no:cacheprovider",
])("%s is quoted in the notebook's own words", async (command) => {
  const sound = ["import os", "import os\n%timeit os.sep", "%store -r a\nx=a\n%pwd\nfiles = !ls\nprint(missing)"];
  for (const cells of [sound, ["x y = !ls"]]) {
    const findings = await check(cells, command);
    expect(findings.at(-1).kind).toBe("check-failed");
    const said = findings.map(({ message, detail }) => `${message}\n${detail}`).join("\n");
    expect(said.replaceAll("nbpair-test-", "")).not.toMatch(/nbpair|globals|stdin|from line/i);
  }
});

test("isort and Ruff sort each cell's imports by themselves", async () => {
  for (const command of ["isort", "ruff check --select I --fix -"]) {
    const cells = ["import sys", "import re\nimport os", "import abc"];
    const { sources } = await transformed(new Sandbox({ git: false }), cells, { pipe: [command] });
    expect(sources).toEqual(["import sys", "import os\nimport re", "import abc"]);
  }
});
