// A notebook that uses most of what can be rendered, in two versions.
import { markdown } from "./notebooks.ts";
import { dataFrame, display, error, glued, notebookOf, picture, png, ran, stream } from "./outputs.ts";

const PROSE = String.raw`# Tides at Brest

The level is $h(t) = \sum_i A_i \cos(\omega_i t + \phi_i)$, with a mean of {glue:text}~mean:.2f~ m.[^datum]
See {numref}~curve~, {eq}~energy~ and [the method](#method). Costs: $5 & 10% of a_b #1, α ≤ β, naïve, 潮 🌊.

$$\newcommand{\R}{\mathbb{R}} E = \frac{1}{2} \rho g \int_\R h^2 \, dt$$ (energy)

\begin{align}
a &= \begin{pmatrix} 1 & 0 \\ 0 & 1 \end{pmatrix} \\
b &\lt \R
\end{align}

(method)=
## Method for $M_2$

| Constituent | Period (h) |
|:--|--:|
| [M2] lunar | 12.42 |
| **S2** solar | 12.00 |

- [x] Read the gauge with ~read_csv("a_b.csv")~
- [ ] Fit the [model](https://example.org/a_b?x=1&y=50%25#top)
  1. by least squares

![A swatch](attachment:swatch.png)

:::{warning}
Storm surges are *not* modelled.
:::

:::{dropdown} Why two constituents?
They explain most of the variance: {abbr}~RMS (root mean square)~ error is 9 cm.
:::

[^datum]: Above chart datum.

## Results`.replaceAll("~", "`");

export function sample() {
  const attachments = { "swatch.png": { "image/png": png(120, 12, [11, 98, 196]).toString("base64") } };
  return notebookOf([
    { ...markdown(PROSE), attachments },
    ran("%matplotlib inline\nglue('mean', levels.mean())  # 100% {sure}", [glued("mean", { "text/plain": "4.1372" })]),
    ran("fit(levels)", [
      stream(
        "stdout",
        "10%\r100%\n\x1b[31mred\x1b[0m \x1b[38;5;208morange\x1b[0m \x1b[38;2;1;120;130mteal\x1b[0m ━━\n",
      ),
      stream("stderr", "UserWarning: 3 gaps filled\n"),
      dataFrame(
        ["amplitude"],
        [
          ["M2", 2.05],
          ["S2", 0.75],
        ],
      ),
      display({ "text/latex": "$\\displaystyle \\sqrt{x^2 + 1}$", "text/plain": "sqrt(x**2 + 1)" }),
    ]),
    ran("plot(levels)", [display(picture(400, 60, [24, 121, 58]))], {
      tags: ["hide-input"],
      mystnb: { image: { width: "200px", alt: "The curve" }, figure: { name: "curve", caption: "The *fitted* curve" } },
    }),
    ran("check(levels)", [error("\x1b[0;31mValueError\x1b[0m: bad <level>")]),
  ]);
}

function chart(amplitude) {
  const y = (hour) => 85 - 24 * (2.05 * Math.cos(hour / 1.977) + amplitude * Math.cos(hour / 1.91));
  const points = Array.from({ length: 481 }, (_, x) => `${x + 30},${y(x * 0.7).toFixed(1)}`);
  const ticks = [-2, 0, 2].map((m) => `<text x="22" y="${89 - 24 * m}" text-anchor="end">${m}</text>`);
  const days = [0, 4, 8, 12].map((day) => `<text x="${30 + (day * 24) / 0.7}" y="176">day ${day}</text>`);
  return display({
    "image/svg+xml": `<svg width="520" height="184" font-family="sans-serif" font-size="11" fill="#556">${ticks}${days}
<path d="M30 8V162H510" fill="none" stroke="#99a"/><polyline points="${points.join(" ")}" fill="none" stroke="#0b62c4" stroke-width="1.3"/></svg>`,
  });
}

/** A study before and after a second constituent was added to its model. */
export function revisions() {
  const study = (names, rows, amplitude) =>
    notebookOf([
      markdown("# Tides at Brest"),
      ran("import pandas as pd", []),
      ran('levels = pd.read_csv("brest.csv")', []),
      ran(`model = fit(levels, constituents=[${names}])\nmodel.summary()`, [
        dataFrame(["amplitude", "phase", "error"], rows),
      ]),
      markdown("The fit over two weeks:"),
      ran("model.plot(days=14)", [chart(amplitude)]),
      ran('model.save("brest.json")', []),
    ]);
  return {
    before: study('"M2"', [["M2", 2.05, 108.2, 0.54]], 0),
    after: study(
      '"M2", "S2"',
      [
        ["M2", 2.05, 108.2, 0.09],
        ["S2", 0.75, 148.1, 0.09],
      ],
      0.75,
    ),
  };
}

const raw = String.raw;

/** Formulae that Jupyter typesets and KaTeX alone does not, each with what it reads as. */
export const MATHJAX_FORMULAE = [
  [raw`h_\max + x^\sin`, "hmax+xsin"],
  [raw`x_\hat{i} + e^\left(a\right) + y_\operatorname{in}`, "xi^+e(a)+yin"],
  [raw`\sqrt\max`, "max"],
  [raw`\text{max_depth} = \mbox{50% of #a}`, "max_depth=50%of#a"],
  [raw`\text{if $x_1$ & \alpha}`, "ifx1&α"],
  [raw`x_\text{a_b}`, "xa_b"],
  [raw`\begin{eqnarray} a &=& b \\ c &<& d \end{eqnarray}`, "a=bc<d"],
  [raw`\begin{multline} a \\ b \end{multline}`, "ab"],
  [raw`\begin{equation}\begin{align} a &= b \end{align}\end{equation}`, "a=b"],
  [raw`{\begin{align} a &= b \tag{x} \end{align}}`, "a=b(x)"],
  [raw`\begin{array}{c} a & b & c \end{array}`, "abc"],
  [raw`\begin{array}[t]{@{}*{2}{r}p{2cm}} a & b & c \end{array}`, "abc"],
  [raw`\ce{2H2 + O2 -> 2H2O}`, /^2H.*O.*→.*2H.*O$/],
  [raw`\big{(} a \Big{\}}`, "(a}"],
  [raw`\color{grey} a \color[rgb]{1,0,0.5} b \textcolor{red!50}{c} \color{NoSuch} d`, "abcd"],
  [raw`\definecolor{sea}{RGB}{0,90,160} \color{sea} a`, "a"],
  [raw`\LaTeX`, "LaTeX"],
  [raw`\cases{a & b \cr c & d} \pmatrix{1 & 2}`, "{abcd(12)"],
  [raw`\newcommand{\norm}[2][2]{\|#2\|_#1} \norm{a} \norm[1]{b}`, "∥a∥2∥b∥1"],
  [raw`\DeclareMathOperator*{\top}{t\,{op}} \top_x`, "topx"],
  [raw`\require{cancel} \bbox[5px,border:1px solid]{a} \class{b}{c} \upmu \unicode{x3b1}`, "acμα"],
  [raw`\root 3 \of x \buildrel a \over =`, "x3=a"],
  [raw`\sum_\limits{i}^n \underbrace{a}\limits_b`, /^∑ina.b$/],
  [raw`\sqrt[3]\frac12 \cfrac[l]{a}{b} x_\, y`, "123abxy"],
  [raw`a \hspace 2cm b \raise 2pt c \lower.5ex{d}`, "abcd"],
  [raw`\newenvironment{row}[1]{#1\begin{pmatrix}}{\end{pmatrix}} \begin{row}{v} a & b \end{row}`, "v(ab)"],
  [raw`\begin{psmallmatrix} a \end{psmallmatrix} \begin{cases*} b \end{cases*}`, "(a){b"],
  [raw`5\textdegree \text{\textpm} \Upgamma \bigtimes`, "5°±Γ×"],
  [`a % a remark {\n + b`, "a+b"],
];

/** As kernels write them, each with what it reads as. */
export const LATEX_OUTPUTS = [
  ["an R vector", "\\begin{enumerate*}\n\\item 417\n\\item 'a\\_b'\n\\end{enumerate*}\n", "417 · 'a_b'"],
  ["a named R vector", raw`\begin{description*}\item[low] 1 \item[high] 2\end{description*}`, "low 1 · high 2"],
  [
    "an R list",
    raw`\begin{description}\item[\$a] 1 \item[\$b] \begin{enumerate}\end{enumerate}\end{description}`,
    "$a 1 $b",
  ],
  ["an R string", raw`\textbf{x:} '50\% \textbackslash{}n'`, "x: '50% \\n'"],
  [
    "an R data frame",
    raw`A data.frame: 1 × 2
\begin{tabular}{r|l}
  & a & b\\
  & <dbl> & <chr>\\
\hline
	1 & 2.5 & x\\
\end{tabular}`,
    "A data.frame: 1 × 2 a b <dbl> <chr> 1 2.5 x",
  ],
  [
    "a table of statsmodels",
    raw`\begin{center}\begin{tabular}{lc}\toprule
\multicolumn{2}{c}{\textbf{OLS}} \\ \cmidrule(lr){1-2}
[0.025 & 1 \\ \bottomrule
\end{tabular}
%\caption{Results}
\end{center}

Notes: \newline [1] None.`,
    "OLS [0.025 1 Notes: [1] None.",
  ],
];
