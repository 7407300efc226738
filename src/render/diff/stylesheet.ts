const tint = (percent: number): string => `color-mix(in srgb,var(--nb-tone) ${percent}%,transparent)`;

export const DIFF_STYLESHEET = `
main{max-width:100rem;padding:1.25rem 1.5rem 4rem}
.nb-file{margin-bottom:2.5rem}
.nb-file>header{position:sticky;top:0;z-index:1;display:flex;flex-wrap:wrap;align-items:center;gap:.5rem;padding:.6rem 0;
border-bottom:1px solid var(--nb-rule);background:var(--nb-ground)}
.nb-file>header>h1{margin:0 .5rem 0 0;font:600 1.05rem var(--nb-mono);letter-spacing:0}
.nb-files{margin-bottom:1.5rem}
.nb-files>p{display:flex;flex-wrap:wrap;align-items:center;gap:.5rem;margin:.2rem 0}
.nb-badge{padding:0 .6em;border-radius:1em;background:${tint(14)};color:var(--nb-tone);font-size:.78rem;font-weight:600}
.nb-removed,.nb-before,.nb-is-removed,.nb-is-stale{--nb-tone:var(--nb-red)}
.nb-added,.nb-after,.nb-is-added{--nb-tone:var(--nb-green)}
.nb-is-changed{--nb-tone:var(--nb-amber)}
.nb-is-moved{--nb-tone:var(--nb-blue)}
.nb-is-same{--nb-tone:var(--nb-faint)}
.nb-change{margin:.75rem 0;border:1px solid var(--nb-rule);border-radius:8px;overflow:hidden}
.nb-change>*+*{border-top:1px solid var(--nb-rule)}
.nb-change>header{display:flex;align-items:center;gap:.6rem;padding:.25rem .8rem;background:var(--nb-raised);
color:var(--nb-faint);font-size:.82rem}
.nb-change>header>b{color:var(--nb-ink)}
.nb-row{display:grid;grid-template-columns:repeat(2,minmax(0,1fr))}
.nb-row>:first-child{border-right:1px solid var(--nb-rule)}
.nb-lines{font:.8rem/1.6 var(--nb-mono)}
.nb-half{position:relative;min-height:1.6em;padding:0 .5rem 0 7.5ch;white-space:pre-wrap;overflow-wrap:anywhere;tab-size:4}
.nb-half[data-line]::before{content:attr(data-line) "  ";position:absolute;left:0;width:6.5ch;text-align:right;
white-space:pre;color:var(--nb-faint)}
.nb-half.nb-removed::before{content:attr(data-line) " -"}
.nb-half.nb-added::before{content:attr(data-line) " +"}
.nb-removed,.nb-added{background:${tint(10)}}
.nb-half mark,.nb-side [data-changed]{background:${tint(26)}}
.nb-half mark{border-radius:3px}
.nb-void{background:repeating-linear-gradient(-45deg,transparent 0 6px,var(--nb-raised) 6px 12px)}
.nb-side{padding:.1rem .9rem}
.nb-side>.nb-html{margin:.6rem 0}
.nb-side>.nb-cell{margin:.6rem 0}
.nb-differs>:not(.nb-void){box-shadow:inset 3px 0 ${tint(60)}}
.nb-gap>summary{padding:.2rem .8rem;color:var(--nb-faint);font-size:.82rem}
.nb-lines>.nb-gap>summary{background:var(--nb-raised)}
.nb-file>.nb-gap{margin:.75rem 0;border:1px dashed var(--nb-rule);border-radius:8px}
.nb-unchanged{max-width:60rem;margin:0 auto;padding:0 3.5rem}
@media print{
main{padding:0}
.nb-file>header{position:static}
.nb-change{overflow:visible}
section.nb-row{display:block}
.nb-side{border-left:3px solid var(--nb-tone)}
}
`;
