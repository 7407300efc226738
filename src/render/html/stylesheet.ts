const palette = (colours: string): string =>
  colours
    .split(" ")
    .map((colour, i) => `--nb-ansi-${i}:${colour};`)
    .join("");

const LIGHT = `color-scheme:light;--nb-darkest:0;--nb-lightest:.75;
--nb-ground:#fff;--nb-raised:#f5f7f9;--nb-rule:#dce1e7;--nb-ink:#1e252d;--nb-faint:#606b78;--nb-link:#0b62c4;
--nb-blue:#0b62c4;--nb-green:#18793a;--nb-amber:#946200;--nb-red:#c4262e;
--nb-comment:#667280;--nb-keyword:#b4235a;--nb-string:#15703a;--nb-number:#0a58b0;--nb-name:#7040c0;--nb-operator:#4d5866;
${palette("#1e252d #c4262e #18793a #946200 #0b62c4 #9333b5 #0e7686 #6d7885 #566170 #dc3d43 #23903f #a87400 #2b7de0 #ad4fd0 #1590a3 #87919d")}`;

const DARK = `color-scheme:dark;--nb-darkest:.72;--nb-lightest:1;
--nb-ground:#12161c;--nb-raised:#1b212a;--nb-rule:#313a46;--nb-ink:#dfe5ec;--nb-faint:#97a2b0;--nb-link:#6cb2ff;
--nb-blue:#6cb2ff;--nb-green:#5ccb7c;--nb-amber:#e3b341;--nb-red:#ff8080;
--nb-comment:#8b97a6;--nb-keyword:#ff86ac;--nb-string:#8ddb9d;--nb-number:#82c0ff;--nb-name:#cdaaff;--nb-operator:#aab4c0;
${palette("#7b8694 #ff8080 #5ccb7c #e3b341 #6cb2ff #d79cf5 #56cddd #c3cbd5 #97a2b0 #ffa3a3 #86e39f #f2cf6e #9ccaff #e6bcff #8be3ee #fff")}`;

const byName = (rule: (name: string) => string, names: string): string => names.split(" ").map(rule).join("");

export const STYLESHEET = `
:root{${LIGHT}
--nb-mono:ui-monospace,"SF Mono",Menlo,Consolas,"DejaVu Sans Mono","Liberation Mono",monospace}
@media screen and (prefers-color-scheme:dark){
:root{${DARK}}
.nb-paper{${LIGHT}background:#fff;color:var(--nb-ink);padding:.5rem;border-radius:6px}
img{background:#fff;border-radius:4px}
}
*{box-sizing:border-box}
body{margin:0;background:var(--nb-ground);color:var(--nb-ink);overflow-wrap:break-word;
font:16px/1.6 system-ui,-apple-system,"Segoe UI",Roboto,"Noto Sans","Liberation Sans",sans-serif}
main{max-width:60rem;margin:0 auto;padding:2rem 3.5rem 5rem}
a{color:var(--nb-link);text-decoration:none}
a[href]:hover{text-decoration:underline}
h1,h2,h3,h4,h5,h6{margin:1.3em 0 .5em;line-height:1.25;font-weight:650}
h1{font-size:2rem;letter-spacing:-.015em}
h2{font-size:1.45rem;padding-bottom:.25em;border-bottom:1px solid var(--nb-rule)}
h3{font-size:1.2rem}
h4,h5,h6{font-size:1rem}
p,ul,ol,dl,blockquote,pre,figure,.nb-table{margin:.7rem 0}
li>ul,li>ol{margin:0}
hr{margin:1.5rem 0;border:0;border-top:1px solid var(--nb-rule)}
blockquote{padding:0 1rem;border-left:3px solid var(--nb-rule);color:var(--nb-faint)}
img,video{max-width:100%;object-fit:contain}
img[width]{height:auto}
code,kbd,pre,samp{font-family:var(--nb-mono)}
code,kbd{padding:.12em .35em;border-radius:4px;background:var(--nb-raised);font-size:.875em}
kbd{border:1px solid var(--nb-rule);border-bottom-width:2px}
pre{overflow-x:auto;font-size:.84rem;line-height:1.5;tab-size:4;text-align:left}
pre code{padding:0;background:none;font-size:inherit}
mark{background:color-mix(in srgb,var(--nb-amber) 25%,transparent);color:inherit}
summary{cursor:pointer}
table{border-collapse:collapse;font-size:.875rem;line-height:1.4;font-variant-numeric:tabular-nums}
table,tr,th,td{border:0}
th,td{padding:.35em .75em;border-bottom:1px solid var(--nb-rule)}
th{font-weight:600}
.nb-table th{text-align:left}
thead tr:last-child th{border-bottom-color:var(--nb-faint)}
tbody tr:nth-child(odd){background:color-mix(in srgb,var(--nb-ink) 3%,transparent)}
.dataframe{width:max-content}
.dataframe td{max-width:28rem;text-align:right}
.nb-cell{margin:1rem 0}
.nb-prose,.nb-html{contain:paint;overflow-x:auto}
.nb-table{overflow-x:auto}
.nb-prose>:first-child:not(h2,h3){margin-top:0}
.nb-prose>:last-child{margin-bottom:0}
.nb-html{font-size:.9rem}
.nb-task{list-style:none;margin-left:-1.2em}
.nb-footnote{color:var(--nb-faint);font-size:.875rem}
.nb-code{padding:.65rem .9rem;border:1px solid var(--nb-rule);border-radius:6px;background:var(--nb-raised)}
.nb-line::before{content:attr(data-line);display:inline-block;min-width:3ch;margin-right:2ch;text-align:right;color:var(--nb-faint)}
${byName((name) => `.nb-${name}{color:var(--nb-${name})}`, "comment keyword string number name operator")}
.nb-comment{font-style:italic}
.nb-input{position:relative}
.nb-input>pre{margin:0}
.nb-input[data-count]::before{content:"[" attr(data-count) "]";position:absolute;top:.8rem;right:100%;margin-right:.5rem;
white-space:nowrap;color:var(--nb-faint);font:.72rem/1.5 var(--nb-mono)}
.nb-outputs{padding:0 .95rem}
.nb-outputs>*{margin:.6rem 0}
.nb-scrolls{max-height:26rem;overflow-y:auto}
.nb-stderr,.nb-error{padding:.5rem .8rem;border-left:3px solid var(--nb-tone);border-radius:0 6px 6px 0;
background:color-mix(in srgb,var(--nb-tone) 8%,transparent)}
.nb-stdout,.nb-stderr{white-space:pre-wrap}
.nb-exact{color:var(--nb-exact)}
@supports (color:oklch(from red l c h)){
.nb-exact{color:oklch(from var(--nb-exact) clamp(var(--nb-darkest),l,var(--nb-lightest)) c h)}
}
.nb-plain,.alert{--nb-tone:var(--nb-faint)}
.nb-note,.alert-info{--nb-tone:var(--nb-blue)}
.nb-tip,.alert-success{--nb-tone:var(--nb-green)}
.nb-warning,.nb-stderr,.alert-warning{--nb-tone:var(--nb-amber)}
.nb-danger,.nb-error,.alert-danger{--nb-tone:var(--nb-red)}
.nb-box,.alert{margin:1rem 0;padding:.6rem 1rem;border-left:3px solid var(--nb-tone);border-radius:0 6px 6px 0;
background:color-mix(in srgb,var(--nb-tone) 7%,transparent)}
.nb-box>header,.nb-box>summary{color:var(--nb-tone);font-weight:600}
.nb-box>p{margin:.3rem 0}
.nb-fold>summary{padding:.2rem 0;color:var(--nb-faint);font-size:.85rem}
.nb-fold[open]>summary>.nb-show,.nb-fold:not([open])>summary>.nb-hide{display:none}
.nb-figure>figcaption{color:var(--nb-faint);font-size:.9rem}
.nb-figure-center{text-align:center}
.nb-figure-center table{margin-inline:auto}
.nb-figure-right{text-align:right}
.nb-left,.nb-center,.nb-right{display:block}
.nb-center{margin-inline:auto}
.nb-right{margin-left:auto}
.nb-equation{display:flex;align-items:center;gap:1rem;overflow:auto hidden}
.nb-equation>:first-child{flex:1;margin:.6rem 0;min-width:max-content}
.nb-equation-number{color:var(--nb-faint)}
.katex{font-size:1.12em;position:relative}
.nb-chart{margin:.7rem 0;overflow-x:auto}
.nb-subtitle{margin-top:-.3rem;font-size:1.2rem}
.nb-byline{color:var(--nb-faint)}
.nb-work{padding-left:2em;text-indent:-2em}
.nb-stale{display:block;color:var(--nb-amber);font-size:.85rem}
.nb-missing{color:var(--nb-red)}
.nb-absent{padding:.1em .5em;border:1px dashed var(--nb-faint);border-radius:4px;font-size:.85rem;font-weight:400}
span.nb-absent:not(a *){color:var(--nb-faint)}
.nb-contents{display:none}
@media screen and (min-width:80rem){
.nb-contents{display:block;position:fixed;top:0;left:calc(50% - 39rem);width:16rem;max-height:100vh;overflow-y:auto;
padding:2.4rem 0;font-size:.85rem;line-height:1.35}
.nb-contents a{display:block;padding:.28rem 0 .28rem .8rem;border-left:2px solid var(--nb-rule);color:var(--nb-faint)}
.nb-contents a[data-depth="0"]{color:var(--nb-ink)}
.nb-contents a[data-depth="1"]{padding-left:1.5rem}
.nb-contents a[data-depth="2"]{padding-left:2.2rem}
.nb-contents+main{margin-left:calc(50% - 22rem)}
}
@media (max-width:45rem){main{padding:1rem}.nb-input[data-count]::before{display:none}}
.nb-on-paper{display:none}
@media print{
main{max-width:none;padding:0 1px 0 2.5rem;print-color-adjust:exact}
pre{white-space:pre-wrap!important}
.nb-prose,.nb-html,.nb-equation,.nb-scrolls,main :is(div,pre,:has(table)){contain:none;max-width:100%!important;
max-height:none!important;overflow:visible!important}
main div[style*=overflow]{height:auto!important}
.nb-equation>:first-child{min-width:0;font-size:calc(1em*var(--nb-paper-scale,1))}
.nb-equation .katex-display>.katex{white-space:normal}
details:not(.nb-stays-closed)::details-content{content-visibility:visible}
.nb-fold>summary,.nb-on-screen{display:none}
.nb-on-paper{display:block}
.nb-on-paper>table{margin-bottom:1rem}
table{font-size:11px!important}
th,td{padding:.3em .6em;white-space:normal!important}
tr,img{break-inside:avoid}
.dataframe{width:auto}
[data-wraps=anywhere]{min-width:14ch;overflow-wrap:anywhere}
}
`;
