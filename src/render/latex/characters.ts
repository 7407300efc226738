// pdfLaTeX stops at a character that it has not been told of, so each one in a document gets a likeness or a stand-in.
import { codePointName } from "../../notebook/problem.ts";
import { words } from "../words.ts";
import { escapedForTex } from "./text.ts";

/** Those that LaTeX has set up by itself. */
const KNOWN = new RegExp(
  "[" +
    String.raw`\u00a0-\u0125\u0128-\u0137\u0139-\u013e\u0141-\u0148\u014a-\u0165\u0168-\u017e\u0192\u01c4-\u01d4` +
    String.raw`\u01e2-\u01e3\u01e6-\u01eb\u01f0\u01f4-\u01f5\u0218-\u021b\u0232-\u0233\u0237\u02c6-\u02c7` +
    String.raw`\u02d8-\u02d9\u02db-\u02dd\u1e02-\u1e03\u1e0d\u1e1e-\u1e21\u1e25\u1e30-\u1e31\u1e37` +
    String.raw`\u1e43\u1e45\u1e47\u1e5b\u1e63\u1e6d\u1e8e-\u1e91\u1e9e` +
    String.raw`\u1ef2-\u1ef3\u200c\u2010-\u2016\u2018-\u201a\u201c-\u201e\u2020-\u2022\u2026\u2030-\u2031` +
    String.raw`\u2039-\u203b\u203d\u2044\u204e\u2052\u20a1\u20a4\u20a6` +
    String.raw`\u20a9\u20ab-\u20ac\u20b1\u2103\u2116-\u2117\u211e\u2120\u2122` +
    String.raw`\u2126-\u2127\u212e\u2190-\u2193\u2329-\u232a\u2422-\u2423\u25e6\u25ef\u266a` +
    String.raw`\u27e8-\u27e9\ufb00-\ufb04` +
    "]",
);

const SYMBOLS = new Map(
  words(String.raw`
  Γ\Gamma Δ\Delta Θ\Theta Λ\Lambda Ξ\Xi Π\Pi Σ\Sigma Υ\Upsilon Φ\Phi Ψ\Psi Ω\Omega α\alpha β\beta γ\gamma
  δ\delta ε\varepsilon ζ\zeta η\eta θ\theta ι\iota κ\kappa λ\lambda μ\mu ν\nu ξ\xi π\pi ρ\rho ς\varsigma
  σ\sigma τ\tau υ\upsilon φ\varphi χ\chi ψ\psi ω\omega ϑ\vartheta ϕ\phi ϖ\varpi ϝ\digamma ϰ\varkappa
  ϱ\varrho ϵ\epsilon ′\prime ‵\backprime ℏ\hbar ℑ\Im ℓ\ell ℘\wp ℜ\Re Ⅎ\Finv ℵ\aleph ℶ\beth ℷ\gimel ℸ\daleth
  ⅁\Game ↔\leftrightarrow ↕\updownarrow ↖\nwarrow ↗\nearrow ↘\searrow ↙\swarrow ↚\nleftarrow ↛\nrightarrow
  ↞\twoheadleftarrow ↠\twoheadrightarrow ↢\leftarrowtail ↣\rightarrowtail ↦\mapsto ↩\hookleftarrow
  ↪\hookrightarrow ↫\looparrowleft ↬\looparrowright ↭\leftrightsquigarrow ↮\nleftrightarrow ↰\Lsh ↱\Rsh
  ↶\curvearrowleft ↷\curvearrowright ↺\circlearrowleft ↻\circlearrowright ↼\leftharpoonup ↽\leftharpoondown
  ↾\upharpoonright ↿\upharpoonleft ⇀\rightharpoonup ⇁\rightharpoondown ⇂\downharpoonright ⇃\downharpoonleft
  ⇄\rightleftarrows ⇆\leftrightarrows ⇇\leftleftarrows ⇈\upuparrows ⇉\rightrightarrows ⇊\downdownarrows
  ⇋\leftrightharpoons ⇌\rightleftharpoons ⇍\nLeftarrow ⇎\nLeftrightarrow ⇏\nRightarrow ⇐\Leftarrow ⇑\Uparrow
  ⇒\Rightarrow ⇓\Downarrow ⇔\Leftrightarrow ⇕\Updownarrow ⇚\Lleftarrow ⇛\Rrightarrow ⇝\rightsquigarrow
  ⇠\dashleftarrow ⇢\dashrightarrow ∀\forall ∁\complement ∂\partial ∃\exists ∄\nexists ∅\emptyset ∇\nabla
  ∈\in ∉\notin ∋\ni ∍\backepsilon ∏\prod ∐\coprod ∑\sum ∓\mp ∔\dotplus ∖\smallsetminus ∗\ast ∘\circ ∙\bullet
  √\surd ∝\propto ∞\infty ∠\angle ∡\measuredangle ∢\sphericalangle ∣\mid ∤\nmid ∥\parallel ∦\nparallel
  ∧\land ∨\lor ∩\cap ∪\cup ∫\int ∬\iint ∭\iiint ∮\oint ∴\therefore ∵\because ∷\dblcolon ∹\eqcolon ∼\sim
  ∽\backsim ≀\wr ≁\nsim ≂\eqsim ≃\simeq ≅\cong ≆\ncong ≈\approx ≊\approxeq ≍\asymp ≎\Bumpeq ≏\bumpeq ≐\doteq
  ≑\doteqdot ≒\fallingdotseq ≓\risingdotseq ≔\coloneqq ≕\eqqcolon ≖\eqcirc ≗\circeq ≜\triangleq ≠\neq
  ≡\equiv ≤\le ≥\ge ≦\leqq ≧\geqq ≨\lneqq ≩\gneqq ≪\ll ≫\gg ≬\between ≮\nless ≯\ngtr ≰\nleq ≱\ngeq ≲\lesssim
  ≳\gtrsim ≶\lessgtr ≷\gtrless ≺\prec ≻\succ ≼\preccurlyeq ≽\succcurlyeq ≾\precsim ≿\succsim ⊀\nprec ⊁\nsucc
  ⊂\subset ⊃\supset ⊆\subseteq ⊇\supseteq ⊈\nsubseteq ⊉\nsupseteq ⊊\subsetneq ⊋\supsetneq ⊎\uplus ⊏\sqsubset
  ⊐\sqsupset ⊑\sqsubseteq ⊒\sqsupseteq ⊓\sqcap ⊔\sqcup ⊕\oplus ⊖\ominus ⊗\otimes ⊘\oslash ⊙\odot
  ⊚\circledcirc ⊛\circledast ⊝\circleddash ⊞\boxplus ⊟\boxminus ⊠\boxtimes ⊡\boxdot ⊢\vdash ⊣\dashv ⊤\top
  ⊥\perp ⊨\vDash ⊩\Vdash ⊪\Vvdash ⊬\nvdash ⊭\nvDash ⊮\nVdash ⊯\nVDash ⊲\vartriangleleft ⊳\vartriangleright
  ⊴\unlhd ⊵\unrhd ⊸\multimap ⊺\intercal ⊻\veebar ⊼\barwedge ⋀\bigwedge ⋁\bigvee ⋂\bigcap ⋃\bigcup ⋄\diamond
  ⋅\cdot ⋆\star ⋇\divideontimes ⋈\bowtie ⋉\ltimes ⋊\rtimes ⋋\leftthreetimes ⋌\rightthreetimes ⋍\backsimeq
  ⋎\curlyvee ⋏\curlywedge ⋐\Subset ⋑\Supset ⋒\Cap ⋓\Cup ⋔\pitchfork ⋖\lessdot ⋗\gtrdot ⋘\lll ⋙\ggg
  ⋚\lesseqgtr ⋛\gtreqless ⋞\curlyeqprec ⋟\curlyeqsucc ⋠\npreceq ⋡\nsucceq ⋦\lnsim ⋧\gnsim ⋨\precnsim
  ⋩\succnsim ⋪\ntriangleleft ⋫\ntriangleright ⋬\ntrianglelefteq ⋭\ntrianglerighteq ⋮\vdots ⋯\cdots ⋱\ddots
  ⌈\lceil ⌉\rceil ⌊\lfloor ⌋\rfloor ⌜\ulcorner ⌝\urcorner ⌞\llcorner ⌟\lrcorner ⌢\frown ⌣\smile ⎰\lmoustache
  ⎱\rmoustache Ⓢ\circledS ╱\diagup ╲\diagdown ■\blacksquare □\square ▲\blacktriangle △\vartriangle
  ▶\blacktriangleright ▹\triangleright ▼\blacktriangledown ▽\triangledown ◀\blacktriangleleft ◃\triangleleft
  ◊\lozenge ★\bigstar ♠\spadesuit ♡\heartsuit ♢\diamondsuit ♣\clubsuit ♭\flat ♮\natural ♯\sharp ✓\checkmark
  ✠\maltese ⟮\lgroup ⟯\rgroup ⟵\longleftarrow ⟶\longrightarrow ⟷\longleftrightarrow ⟸\Longleftarrow
  ⟹\Longrightarrow ⟺\Longleftrightarrow ⟼\longmapsto ⧫\blacklozenge ⨀\bigodot ⨁\bigoplus ⨂\bigotimes
  ⨄\biguplus ⨆\bigsqcup ⨿\amalg ⩞\doublebarwedge ⩽\leqslant ⩾\geqslant ⪅\lessapprox ⪆\gtrapprox ⪇\lneq
  ⪈\gneq ⪉\lnapprox ⪊\gnapprox ⪋\lesseqqgtr ⪌\gtreqqless ⪕\eqslantless ⪖\eqslantgtr ⪯\preceq ⪰\succeq
  ⪵\precneqq ⪶\succneqq ⪷\precapprox ⪸\succapprox ⪹\precnapprox ⪺\succnapprox ⫅\subseteqq ⫆\supseteqq
  ⫋\subsetneqq ⫌\supsetneqq οo −- ″{}'' ✔\checkmark ✅\checkmark ✗\times ❌\times ☐\square ☑\boxtimes ●\bullet
  ○\circ ▪\bullet ➜\rightarrow ➡\rightarrow ∆\Delta ∶: ⟂\perp ∌\not\ni ℝ\mathbb{R} ℕ\mathbb{N} ℤ\mathbb{Z}
  ℂ\mathbb{C} ℚ\mathbb{Q} ⟦[\![ ⟧]\!] ⦃\{\!| ⦄|\!\} ∯\oint\!\!\oint ∰\oint\!\!\oint\!\!\oint ⊶\multimap
  ⊷\multimap ⩴\Coloneqq ∺\mathrel{-::} ⦵\ominus ΑA ΒB ΕE ΖZ ΗH ΙI ΚK ΜM ΝN ΟO ΡP ΤT ΧX`).map((entry) => [
    entry.charAt(0),
    entry.slice(1),
  ]),
);

/** What stands for a character in a formula, if it is a mathematical symbol. */
export const symbolFor = (character: string): string | undefined => SYMBOLS.get(character);

function likeness(character: string): string | undefined {
  const symbol = symbolFor(character);
  if (symbol) return `\\ensuremath{${symbol}}`;
  if (/[\p{Cf}\p{Mn}]/u.test(character)) return "";
  if (/\p{Z}/u.test(character)) return "\\ ";
  if (/[─━═┄┈╌]/.test(character)) return "-{}";
  if (/[│┃║┆┊]/.test(character)) return "|";
  if (/[\u2500-\u259f]/.test(character)) return character < "\u2580" ? "+" : "\\#";
  // Such as a subscript, a letter in bold or at full width, or one with a rare accent.
  const plain = character.normalize("NFKD").replace(/\p{Mn}/gu, "");
  const parts = [...plain].map((part) => (part < "\x7f" ? escapedForTex(part) : SYMBOLS.has(part) && likeness(part)));
  if (!parts.every((part) => typeof part === "string")) return undefined;
  if (/[\u2080-\u209c]/.test(character)) return `\\textsubscript{${parts.join("")}}`;
  return /[\u2070-\u207f]/.test(character) ? `\\textsuperscript{${parts.join("")}}` : parts.join("");
}

const charactersIn = (latex: string): string[] => [...new Set(latex.match(/[^\0-\x7f]/gu))];

/** Those that will appear as their code points. */
export function lackingIn(latex: string): string[] {
  return charactersIn(latex).filter((character) => !KNOWN.test(character) && likeness(character) === undefined);
}

/** A line of the preamble for each character. One that the reader's LaTeX knows keeps its meaning. */
export function declarationsFor(latex: string): string {
  const lines = charactersIn(latex).map((character) => {
    const name = codePointName(character, 0);
    return `\\nbcharacter{${character}}{${name.slice(2)}}{${likeness(character) ?? `{\\tiny[${name}]}\\allowbreak`}}\n`;
  });
  return lines.join("");
}
