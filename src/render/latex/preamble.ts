import { declarationsFor } from "./characters.ts";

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

/** All that stands before `\begin{document}`. It uses only packages that every TeX distribution has. */
export function preamble(body: string, documentClass: "article" | "report"): string {
  const colours = Object.entries(COLOURS).map(([name, hex]) => `\\definecolor{nb${name}}{HTML}{${hex}}\n`);
  return String.raw`${GENERATOR}
\documentclass[11pt]{${documentClass}}
\usepackage[margin=1in]{geometry}
\usepackage{iftex,mathtools,amssymb,graphicx,longtable,booktabs,parskip}
\usepackage[svgnames]{xcolor}
\ifPDFTeX
\usepackage[T1]{fontenc}
\usepackage{lmodern}
\newcommand{\nbcharacter}[3]{\ifcsname u8:\detokenize{#1}\endcsname\else\DeclareUnicodeCharacter{#2}{#3}\fi}
${declarationsFor(body)}\else
\usepackage{fontspec}
\fi
${colours.join("")}\usepackage[colorlinks,allcolors=nbnote,bookmarks=false]{hyperref}
\setcounter{secnumdepth}{-2}
\allowdisplaybreaks
\setlength{\emergencystretch}{3em}
\newsavebox{\nbbox}
\newenvironment{nblisting}[1]{\par\addvspace{\medskipamount}\ttfamily\footnotesize\raggedright
\setlength{\parskip}{0pt}\advance\leftskip 8pt
\def\nbline{\leavevmode\strut\llap{\textcolor{#1}{\vrule width 1pt height .7\baselineskip depth .3\baselineskip}\hskip 7pt}}}{\par\medskip}
\newcommand{\nbfit}[1]{\leavevmode\sbox{\nbbox}{#1}%
\ifdim\wd\nbbox>\linewidth\sbox{\nbbox}{\resizebox{\linewidth}{!}{\usebox{\nbbox}}}\fi
\ifdim\ht\nbbox>.85\textheight\sbox{\nbbox}{\resizebox{!}{.85\textheight}{\usebox{\nbbox}}}\fi\usebox{\nbbox}}
\newcommand{\nbtable}{\small\setlength{\tabcolsep}{5pt}\setlength{\LTleft}{\dimexpr\csname @totalleftmargin\endcsname}}
\newcommand{\nbimage}[2][]{\nbfit{\includegraphics[#1]{#2}}}
\newcommand{\nbstruck}[1]{\leavevmode\sbox{\nbbox}{#1}\rlap{\rule[.5ex]{\wd\nbbox}{.4pt}}\usebox{\nbbox}}
`;
}
