import { SUPPLIED } from "./vocabulary.ts";

export const GENERATOR = "% Made by nbpair.";

const COLOURS = {
  comment: "667280",
  keyword: "B4235A",
  string: "15703A",
  number: "0A58B0",
  name: "7040C0",
  operator: "4D5866",
  note: "0B62C4",
  tip: "18793A",
  warning: "946200",
  danger: "C4262E",
  plain: "606B78",
};

/** pdfLaTeX stops at a character that it has not been told of. These have a likeness in its fonts. */
const LIKENESSES = new Map(
  String.raw`α\alpha β\beta γ\gamma δ\delta ε\varepsilon ϵ\epsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu
  ξ\xi οo π\pi ρ\rho σ\sigma ς\varsigma τ\tau υ\upsilon φ\varphi ϕ\phi χ\chi ψ\psi ω\omega Γ\Gamma Δ\Delta Θ\Theta
  Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Φ\Phi Ψ\Psi Ω\Omega ≤\leq ≥\geq ≠\neq ≈\approx ≡\equiv ∼\sim ∝\propto ∞\infty ∈\in ∉\notin
  ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∀\forall ∃\exists ∅\emptyset ∂\partial ∇\nabla ∑\sum ∏\prod ∫\int √\surd −- ⋅\cdot ∘\circ
  ⊗\otimes ⊕\oplus ⇒\Rightarrow ⇐\Leftarrow ⇔\Leftrightarrow ↔\leftrightarrow ⋮\vdots ⋯\cdots ′{}' ℝ\mathbb{R} ℕ\mathbb{N}
  ℤ\mathbb{Z} ℂ\mathbb{C} ✓\checkmark ✔\checkmark ✅\checkmark ✗\times ❌\times ☐\square ☑\boxtimes ₀_0 ₁_1 ₂_2 ₃_3`
    .split(/\s+/)
    .map((entry) => [entry.charAt(0), `\\ensuremath{${entry.slice(1)}}`]),
);

function standIn(character: string, code: string): string {
  if (/[\p{Cf}\p{Mn}]/u.test(character)) return "";
  if (/\p{Zs}/u.test(character)) return "\\ ";
  if (/[─━═┄┈╌]/.test(character)) return "-{}";
  if (/[│┃║┆┊]/.test(character)) return "|";
  if (/[\u2500-\u259f]/.test(character)) return character < "\u2580" ? "+" : "\\#";
  return LIKENESSES.get(character) ?? `{\\tiny[U+${code}]}`;
}

/** All that stands before `\begin{document}`. It uses only packages that every TeX distribution has. */
export function preamble(body: string): string {
  const characters = [...new Set(body.match(/[^\0-\x7f]/gu))].map((character) => {
    const code = (character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0");
    return `\\nbcharacter{${character}}{${code}}{${standIn(character, code)}}\n`;
  });
  const colours = Object.entries(COLOURS).map(([name, hex]) => `\\definecolor{nb${name}}{HTML}{${hex}}\n`);
  const supplied = Object.entries(SUPPLIED).map(([name, meaning]) => `\\providecommand{\\${name}}{${meaning}}\n`);
  return String.raw`${GENERATOR}
\documentclass[11pt]{article}
\usepackage[margin=1in]{geometry}
\usepackage{iftex,mathtools,amssymb,bm,graphicx,longtable,booktabs,parskip}
\usepackage[svgnames]{xcolor}
\ifPDFTeX
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\newcommand{\nbcharacter}[3]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{#3}\fi}
${characters.join("")}\else
\usepackage{fontspec}
\fi
${colours.join("")}\usepackage[colorlinks,allcolors=nbnote,bookmarks=false]{hyperref}
${supplied.join("")}\setcounter{secnumdepth}{0}
\setcounter{MaxMatrixCols}{50}
\setlength{\emergencystretch}{3em}
\newsavebox{\nbbox}
\newenvironment{nblisting}[1]{\par\addvspace{\medskipamount}\ttfamily\footnotesize\raggedright
\setlength{\parskip}{0pt}\advance\leftskip 8pt
\def\nbline{\leavevmode\strut\llap{\textcolor{#1}{\vrule width 1pt height .7\baselineskip depth .3\baselineskip}\hskip 7pt}}}{\par\medskip}
\newcommand{\nbimage}[2][]{\sbox{\nbbox}{\includegraphics[#1]{#2}}%
\ifdim\wd\nbbox>\linewidth\sbox{\nbbox}{\resizebox{\linewidth}{!}{\usebox{\nbbox}}}\fi
\ifdim\ht\nbbox>.85\textheight\sbox{\nbbox}{\resizebox{!}{.85\textheight}{\usebox{\nbbox}}}\fi\usebox{\nbbox}}
\newcommand{\nbstruck}[1]{\leavevmode\sbox{\nbbox}{#1}\rlap{\rule[.5ex]{\wd\nbbox}{.4pt}}\usebox{\nbbox}}
`;
}
