// Seeded projects, formatted by `nbpair fmt` and by native Ruff. SEED and RUNS choose others.
import fc from "fast-check";
import { code, ipynb } from "../support/notebooks.ts";
import { NBPAIR, Sandbox } from "../support/sandbox.ts";

/** What Ruff makes of these shows the quote style, and whether the target is 3.8, 3.9 to 3.13, or later. */
const CELLS = [
  "unit='mm'",
  "try:\n    pass\nexcept (KeyError, ValueError):\n    pass",
  `with open(${"north_".repeat(7)}) as north, open(${"south_".repeat(7)}) as south:\n    pass`,
];
const NOTEBOOKS = ["top", "app/a", "app/old/b", "app/dist/c", "lib/old/d", "lib/e (1)"].map((name) => `${name}.ipynb`);
const PATTERNS = [
  ...["old", "old/", "app", "app/old", "./app/*", "*.ipynb", "a.ipynb", "*/b.ipynb", "**/old/**", "old/*", "lib/**"],
  ...["app/*.ipynb", "[ab].ipynb", "{top,d}.ipynb", "e (1).ipynb", "../app/old/*", "**/a.ipynb", "l*d*", "top.ipyn?"],
];

const pick = (...list) => fc.constantFrom(...list);
const sometimes = (line) => fc.oneof({ weight: 3, arbitrary: pick("") }, { weight: 1, arbitrary: line });
const listed = (key) => sometimes(pick(...PATTERNS).map((pattern) => `${key} = ["${pattern}"]`));
const version = pick("py38", "py314");
const settings = (...extendable) =>
  fc
    .tuple(
      sometimes(version.map((name) => `target-version = "${name}"`)),
      sometimes(pick('format.quote-style = "single"')),
      sometimes(pick("force-exclude = true")),
      sometimes(pick("", ...extendable.map((file) => `extend = "${file}"`))),
      ...["exclude", "extend-exclude", "format.exclude"].map(listed),
      sometimes(
        fc
          .tuple(pick("", "", "!"), pick(...PATTERNS), version)
          .map(([not, pattern, name]) => `per-file-target-version = { "${not}${pattern}" = "${name}" }`),
      ),
    )
    .map((lines) => lines.join("\n"));
const requirement = pick(
  "",
  ...[">=3.8", ">= 3.14, <4", "~=3.14.0", ">=3.6", "<3.15,>3.8"].map(
    (bound) => `[project]\nrequires-python = "${bound}"\n`,
  ),
);
const pyproject = (...extendable) =>
  fc
    .tuple(requirement, sometimes(settings(...extendable).map((lines) => `[tool.ruff]\n${lines}`)))
    .map((parts) => parts.join(""));

const projects = fc.record({
  files: fc.record({
    "../config/ruff/ruff.toml": sometimes(settings()),
    "shared/base.toml": settings().map((lines) => `${lines}\n`),
    "ruff.toml": sometimes(settings("shared/base.toml")),
    "pyproject.toml": pyproject("shared/base.toml"),
    "app/.ruff.toml": sometimes(settings("../shared/base.toml")),
    "app/pyproject.toml": pyproject("../shared/base.toml"),
  }),
  call: pick(["."], ["."], ["app"], [".", "app/old"], [".", ...NOTEBOOKS], ["app", "a.ipynb", "old/b.ipynb"]),
});

const sample = fc.sample(projects, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 25) });

test.each(sample)("fmt and native Ruff make the same of project %#", ({ files, call: [cwd, ...paths] }) => {
  const formattedBy = (...command) => {
    const box = new Sandbox();
    for (const [file, text] of Object.entries(files)) if (text) box.write(file, text);
    for (const file of NOTEBOOKS) box.write(file, ipynb(CELLS.map((source) => code(source))));
    const { status, said } = box.spawn([...command, ...paths], {
      cwd,
      env: { XDG_CONFIG_HOME: box.path("../config") },
    });
    const cells = NOTEBOOKS.map((file) => [
      file,
      ...box.sources(file).map((source) => source.split("\n").slice(-2)[0]),
    ]);
    return { cells: cells.map((each) => each.join(" | ")), failure: status === 0 ? undefined : said };
  };
  const project = JSON.stringify({ cwd, paths, files }).replace(/(\\n)+/g, "; ");
  expect({ project, ...formattedBy(...NBPAIR, "fmt") }).toEqual({ project, ...formattedBy("ruff", "format") });
});
