// LaTeX is a programming language that can read and write files. An untrusted notebook gets only these words of it,
// all of which the preamble defines.
import { words } from "../words.ts";

export const SYMBOLS = words(`
  alpha beta gamma delta epsilon varepsilon zeta eta theta vartheta iota kappa varkappa lambda mu nu xi pi varpi rho
  varrho sigma varsigma tau upsilon phi varphi chi psi omega digamma Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi
  Psi Omega varGamma varDelta varTheta varLambda varPi varSigma varPhi varPsi varOmega aleph beth ell hbar hslash imath
  jmath wp Re Im partial nabla infty prime emptyset varnothing forall exists nexists neg lnot top bot angle triangle
  square blacksquare Box Diamond checkmark dagger ddagger clubsuit diamondsuit heartsuit spadesuit flat natural sharp
  sum prod coprod int iint iiint oint bigcup bigcap bigvee bigwedge bigoplus bigotimes bigodot biguplus bigsqcup
  pm mp times div cdot ast star circ bullet oplus ominus otimes oslash odot cap cup sqcap sqcup uplus vee wedge lor land
  setminus smallsetminus wr diamond bigcirc bigstar triangleleft triangleright bigtriangleup bigtriangledown amalg
  intercal boxplus boxtimes circledast ltimes rtimes complement le leq ge geq ne neq ll gg lll ggg leqslant geqslant leqq
  geqq nleq ngeq nless ngtr lesssim gtrsim equiv sim nsim simeq approx approxeq cong ncong asymp doteq propto triangleq
  coloneqq eqqcolon prec succ preceq succeq subset supset subseteq supseteq subsetneq supsetneq nsubseteq sqsubseteq
  sqsupseteq in ni notin mid nmid parallel nparallel perp models vdash dashv vDash bowtie therefore because colon
  to gets mapsto longmapsto leftarrow rightarrow leftrightarrow Leftarrow Rightarrow Leftrightarrow longleftarrow
  longrightarrow longleftrightarrow Longleftarrow Longrightarrow Longleftrightarrow uparrow downarrow updownarrow Uparrow
  Downarrow nearrow searrow swarrow nwarrow hookrightarrow hookleftarrow rightleftharpoons rightharpoonup leftharpoonup
  rightleftarrows twoheadrightarrow rightsquigarrow leadsto nrightarrow nRightarrow implies impliedby iff
  langle rangle lceil rceil lfloor rfloor lbrace rbrace lbrack rbrack vert Vert lvert rvert lVert rVert backslash
  dots ldots cdots vdots ddots dotsb dotsc quad qquad enspace thinspace medspace thickspace negthinspace space
  arccos arcsin arctan arg cos cosh cot coth csc deg det dim exp gcd hom inf ker lg lim liminf limsup ln log max min Pr
  sec sin sinh sup tan tanh bmod mathstrut displaystyle textstyle scriptstyle scriptscriptstyle rm bf it sf tt cal`);

export const ONE_ARGUMENT = words(`
  sqrt hat widehat tilde widetilde bar overline underline vec dot ddot dddot acute grave breve check mathring
  overrightarrow overleftarrow overleftrightarrow overbrace underbrace xrightarrow xleftarrow boxed fbox pmod mod
  mathrm mathbf mathit mathsf mathtt mathcal mathbb mathfrak mathnormal boldsymbol bm pmb operatorname substack
  text textrm textbf textit textsf texttt textnormal emph mbox phantom hphantom vphantom smash not
  mathop mathbin mathrel mathord mathopen mathclose mathclap mathllap mathrlap`);

export const TWO_ARGUMENTS = words("frac dfrac tfrac cfrac binom dbinom tbinom overset underset stackrel");

const STRUCTURE = words(`
  begin end left right middle big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr Biggl Biggr bigm Bigm limits nolimits
  over choose atop tag notag nonumber hspace kern mkern color textcolor colorbox tiny scriptsize footnotesize small
  normalsize large Large LARGE huge Huge LaTeX TeX hline cline multicolumn toprule midrule bottomrule cmidrule item
  textbackslash textasciitilde textasciicircum textless textgreater`);

/** What MathJax or KaTeX has and LaTeX lacks, with what the preamble defines it as. */
export const SUPPLIED: Readonly<Record<string, string>> = {
  ...Object.fromEntries(words("R N Z").map((name) => [name, `\\mathbb{${name}}`])),
  ...Object.fromEntries(words("min max").map((name) => [`arg${name}`, `\\operatorname*{arg\\,${name}}`])),
  lt: "<",
  gt: ">",
  omicron: "o",
  degree: "^\\circ",
  rarr: "\\rightarrow",
  larr: "\\leftarrow",
  mathscr: "\\mathcal",
};

const COMMANDS = new Set([...SYMBOLS, ...ONE_ARGUMENT, ...TWO_ARGUMENTS, ...STRUCTURE, ...Object.keys(SUPPLIED)]);

const ENVIRONMENTS = new Set(
  words(`equation align alignat gather aligned alignedat gathered split array subarray cases dcases rcases matrix pmatrix
  bmatrix Bmatrix vmatrix Vmatrix smallmatrix tabular itemize enumerate description center`),
);

/** The first thing in `tex` that is neither in the vocabulary nor among the notebook's own `macros`. */
export function foreignWord(tex: string, macros: ReadonlySet<string> = new Set()): string | undefined {
  // TeX reads ^^5c as a backslash.
  if (tex.includes("^^")) return "^^";
  for (const [whole, name = "", environment] of tex.matchAll(/\\(?:([a-zA-Z]+)(?:\s?\{([a-zA-Z]+)\*?\})?|.)/gs)) {
    if ((name === "begin" || name === "end") && !ENVIRONMENTS.has(environment ?? "")) return whole;
    if (name !== "" && !COMMANDS.has(name) && !macros.has(name)) return `\\${name}`;
  }
  return undefined;
}

export const isPlainLatex = (tex: string): boolean => foreignWord(tex) === undefined;
