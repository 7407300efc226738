// Seeded texts as people type them: markers in odd places, unclosed fences and headers, options that do not parse.
import { textOf } from "./random-notebooks.ts";

const BLANKS = ["", "", "", "", "", " "];
const OPTIONS = [
  ' tags=["a"]',
  ' {"n": 1}',
  " a=1 b='x y'",
  " a=[1,",
  " {broken",
  " title .hidden",
  ' active=""',
  " flag",
];
const withOptions = (opening, closing = "") => OPTIONS.map((options) => opening + options + closing);

const SCRIPT = [
  ...BLANKS,
  ...["x = 1", "x = 1", "def f():", "    return 1", "# note", "# note", "#tight", "#", "# %time f()", "# !ls", "# f?"],
  ...['"""', '"""', '"""one line"""', "s = '''\n# %%\n\n'''", "# ---", "# title: Tides", "#!/usr/bin/env python"],
];

const MARKDOWN = [
  ...BLANKS,
  ...["# Title", "text", "text", "x = 1", "%time f()", "    indented", "- item", "---", "title: Tides", "> quote"],
  ...["```", "```", "```", "````", "~~~", "<!-- note -->"],
];

const REGIONS = ["<!-- #region -->", "<!-- #endregion -->", "<!-- #raw -->", "<!-- #endraw -->", "<!--#md-->"];

export const TYPED = {
  "py:percent": [
    ...SCRIPT,
    ...["# %%", "# %%", "#%%", "# %% [markdown]", "# %% [md] Notes", "# %% [raw]", "# %%% sub", "    # %%", "# %%time"],
    ...["# <codecell>", "# In[3]:", "# In[ ]:", "#%%title", '# %% language="R"', ...withOptions("# %%")],
  ],
  "py:light": [
    ...SCRIPT,
    ...["# +", "# +", "# -", "# -", "#+", "# + [markdown]", "# + [raw]", "# + {}", '# + endofcell="--"', "# --"],
    ...withOptions("# +"),
  ],
  "py:sphinx": [...SCRIPT, "#".repeat(79), "#".repeat(20), `# ${"#".repeat(30)}`, '""', "'''", "# %%"],
  "R:spin": [
    ...BLANKS,
    "x <- 1",
    "f <- function() {",
    "  1",
    "}",
    "# note",
    "#' prose",
    "#'",
    "#'tight",
    "#' ---",
    "#' title: Tides",
    "#+ label",
    "#+ a, echo=FALSE",
    "#+ a=(",
    "#+",
  ],
  md: [
    ...MARKDOWN,
    ...REGIONS,
    ...[
      "```python",
      "```python",
      "``` python",
      "````python",
      "```R",
      "```bash",
      "```SQL",
      "```text",
      "```python .noeval",
    ],
    ...withOptions("```python"),
    ...withOptions("<!-- #region", " -->").slice(0, 5),
  ],
  Rmd: [
    ...MARKDOWN,
    ...REGIONS,
    ...["```{r}", "```{r}", "```{python}", "```{r setup, include=FALSE}", "```{r a=c(1, 2), b=f(x)}", "```{r a=(}"],
    ...["```{css}", "```r", "```{r fig.cap='A, b', eval=F}"],
  ],
  "md:myst": [
    ...MARKDOWN,
    ...["```{code-cell}", "```{code-cell} ipython3", "````{code-cell}", "~~~{code-cell}", "```{raw-cell}", "```python"],
    ...[
      "  ```{code-cell}",
      "````{note}",
      "+++",
      "+++",
      '+++ {"n": 1}',
      "+++ broken",
      ":tags: [a]",
      ":load: a.py",
      "<div>",
    ],
  ],
};

export const typedTexts = (spec) => textOf(TYPED[spec], 9).map((text) => `${text}\n`);
