import { byName, words } from "../words.ts";

const GREEK = words(`alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa lambda mu nu xi pi
  varpi rho varrho sigma varsigma tau upsilon phi varphi chi psi omega omicron`);
const CAPITAL_GREEK = words("Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega");

/** Each sign with its name in `\textdegree` and its like, which MathJax takes outside text too. */
const TEXT_SIGNS =
  words(`<less >greater |bar †dagger …ellipsis §section ¶paragraph ¢cent £sterling ¥yen €euro ™trademark
  °degree ℃celsius ‰perthousand ÷div ×times ±pm −minus ½onehalf ←leftarrow →rightarrow ↑uparrow ↓downarrow`);

/** The commands that Jupyter's MathJax has and KaTeX lacks, each as the nearest thing that KaTeX has. */
export const MATHJAX_MACROS: Readonly<Record<string, string>> = Object.fromEntries(
  [
    ...byName({
      "hfill hfil hfilll nonscript displaybreak allowdisplaybreaks shoveleft shoveright oldstyle": "",
      "require leftroot uproot moveleft moveright cellcolor rowcolor": "\\@firstoftwo{}{#1}",
      "class style cssId href": "{\\@secondoftwo{#1}{#2}}",
      "mathtip texttip": "{\\@firstoftwo{#1}{#2}}",

      "matrix array": "\\begin{matrix}#1\\end{matrix}",
      pmatrix: "\\begin{pmatrix}#1\\end{pmatrix}",
      cases: "\\begin{cases}#1\\end{cases}",
      "eqalign eqalignno leqalignno": "\\begin{aligned}#1\\end{aligned}",
      displaylines: "\\begin{gathered}#1\\end{gathered}",
      "mathup symup symrm": "\\mathrm",
      "mit symit symnormal": "\\mathnormal",
      "mathbfup symbf symbfup": "\\mathbf",
      "mathbfit symbfit": "\\boldsymbol",
      "bbFont symbb": "\\mathbb",
      "scr symscr": "\\mathscr",
      symcal: "\\mathcal",
      symfrak: "\\mathfrak",
      "mathsfup symsf symsfup": "\\mathsf",
      symtt: "\\mathtt",
      "mathbfcal symbfcal": "\\boldsymbol{\\mathcal{#1}}",
      Tiny: "\\tiny",
      strut: "\\mathstrut",
      mspace: "\\mskip#1\\relax",
      skew: "\\@firstoftwo{}{#1}",
      Rule: "\\@firstoftwo{\\rule{#1}{#2}}{#3}",
      Space: "\\@firstoftwo{\\hspace{#1}}{#2#3}",
      stackbin: "\\mathbin{\\overset{#1}{#2}}",
      overunderset: "\\overset{#1}{\\underset{#2}{#3}}",
      sideset: "{}#1\\!\\mathop{#3}\\nolimits#2",
      prescript: "{}^{#1}_{#2}{#3}",
      "splitfrac splitdfrac": "\\begin{gathered}#1\\\\#2\\end{gathered}",
      cancelto: "\\cancel{#2}^{#1}",
      overparen: "\\overgroup",
      underparen: "\\undergroup",
      centernot: "\\not",
      iiiint: "\\iint\\!\\!\\!\\iint",
      idotsint: "\\int\\cdots\\int",
      ketbra: "\\ket{#1}\\!\\bra{#2}",
      divsymbol: "\\div",
      "arrowvert bracevert": "\\vert",
      Arrowvert: "\\Vert",
      celsius: "{}^\\circ\\mathrm{C}",
      "ohm textohm": "\\Omega",
      "micro textmu": "\\mu",
      perthousand: "\\text{‰}",
      euro: "\\text{€}",
      bigtimes: "\\mathop{\\Large\\times}",
      "longrightleftharpoons longRightleftharpoons longLeftrightharpoons": "\\xrightleftharpoons{}",
      "cramped mathmbox": "{#1}",
      "mathbfsf mathbfsfup symbfsf": "\\boldsymbol{\\mathsf{#1}}",
      "mathbffrak symbffrak": "\\boldsymbol{\\mathfrak{#1}}",
      "mathbfscr symbfscr": "\\boldsymbol{\\mathscr{#1}}",
    }),
    ...GREEK.map((letter) => [`up${letter}`, `\\${letter}`]),
    ...CAPITAL_GREEK.map((letter) => [`Up${letter.toLowerCase()}`, `\\${letter}`]),
    ...TEXT_SIGNS.map((entry) => [`text${entry.slice(1)}`, `\\text{${entry.charAt(0)}}`]),
  ].map(([name, meaning = ""]) => [`\\${name}`, meaning]),
);
