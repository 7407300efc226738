import { words } from "../words.ts";

const HTML_ATTRIBUTES = words(`
  id class style title lang dir hidden role aria-label aria-hidden align valign width height bgcolor color face size
  border cellpadding cellspacing colspan rowspan span scope nowrap start reversed type open datetime value max min`);

const SVG_ATTRIBUTES = words(`
  id class style width height viewbox preserveaspectratio x y x1 x2 y1 y2 cx cy r rx ry dx dy d points transform offset
  fill fill-opacity fill-rule stroke stroke-width stroke-opacity stroke-dasharray stroke-dashoffset stroke-linecap
  stroke-linejoin opacity color display visibility clip-path clip-rule font-family font-size font-style font-weight
  text-anchor dominant-baseline alignment-baseline stop-color stop-opacity gradientunits gradienttransform
  marker-start marker-mid marker-end markerwidth markerheight markerunits refx refy orient href`);

const MATHML_ATTRIBUTES = words("display mathvariant stretchy accent columnalign linethickness width");

const each = (tags: string, attributes: string[]): Record<string, string[]> =>
  Object.fromEntries(words(tags).map((tag) => [tag, attributes]));

export const SVG_TAGS = each(
  `svg g defs symbol use image path rect circle ellipse line polyline polygon text tspan clippath marker
  lineargradient radialgradient stop`,
  SVG_ATTRIBUTES,
);

/** The elements that an untrusted notebook may use, each with its attributes. */
export const ALLOWED: Readonly<Record<string, string[]>> = {
  ...each(
    `abbr address b bdi bdo big blockquote br caption center cite code col colgroup dd del details dfn div dl dt em
    figcaption figure font h1 h2 h3 h4 h5 h6 hr i ins kbd li mark meter ol p pre progress q rp rt ruby s samp small span
    strike strong sub summary sup table tbody td tfoot th thead time tr tt u ul var wbr`,
    HTML_ATTRIBUTES,
  ),
  ...each("audio video source", [...HTML_ATTRIBUTES, "src", "controls", "loop"]),
  ...each(
    `math mi mn mo ms mtext mspace mrow mfrac msqrt mroot mstyle msub msup msubsup munder mover munderover mtable mtr mtd`,
    MATHML_ATTRIBUTES,
  ),
  ...SVG_TAGS,
  a: [...HTML_ATTRIBUTES, "href", "name"],
  img: [...HTML_ATTRIBUTES, "src", "alt"],
  // scikit-learn and xarray fold their displays with a checkbox and its label.
  input: [...HTML_ATTRIBUTES, "checked", "disabled"],
  label: [...HTML_ATTRIBUTES, "for"],
};

export const VOID = new Set(words("br col hr img input source wbr"));

/** These become `div`. The page is built of them, so a notebook that cannot name them cannot close them. */
export const STRUCTURAL = new Set(words("section article main nav header footer aside"));
