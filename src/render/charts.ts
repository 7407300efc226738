// The charts and diagrams that a script draws on a trusted page.
import type { ChartLibrary } from "../config/render-settings.ts";

export const MERMAID = "text/vnd.mermaid";

const KINDS: readonly { mime: RegExp; name: string; library: ChartLibrary }[] = [
  { mime: /^application\/vnd\.plotly\.v\d+\+json$/, name: "Plotly chart", library: "plotly" },
  { mime: /^application\/vnd\.vegalite\.v\d+[+.]json$/, name: "Vega-Lite chart", library: "vega" },
  { mime: /^application\/vnd\.vega\.v\d+[+.]json$/, name: "Vega chart", library: "vega" },
  { mime: /^text\/vnd\.mermaid$/, name: "Mermaid diagram", library: "mermaid" },
];

export const chartOf = (mime: string): (typeof KINDS)[number] | undefined => KINDS.find((kind) => kind.mime.test(mime));

/** By default Altair, and Plotly outside JupyterLab, store a chart as HTML with a script. */
export function chartInHtml(html: string): string | undefined {
  if (html.includes("Plotly.newPlot(")) return "Plotly chart";
  return html.includes("vegaEmbed(") ? "Vega-Lite chart" : undefined;
}

const CDN = "https://cdn.jsdelivr.net/npm/";

export const CHART_SCRIPTS: Readonly<Record<ChartLibrary, readonly string[]>> = {
  plotly: [`${CDN}plotly.js-dist-min@3.7.0/plotly.min.js`],
  vega: [
    `${CDN}vega@6.4.0/build/vega.min.js`,
    `${CDN}vega-lite@6.5.0/build/vega-lite.min.js`,
    `${CDN}vega-embed@7.5.0/build/vega-embed.min.js`,
  ],
  mermaid: [`${CDN}mermaid@11.17.2/dist/mermaid.min.js`],
};

/** Runs on the page. A chart that cannot be drawn keeps its stand-in, which then says why. */
export const DRAW_CHARTS = `addEventListener("DOMContentLoaded", () => {
  const draw = {
    plotly: (place, { config, ...figure }) => Plotly.newPlot(place, { ...figure, config: { responsive: true, ...config } }),
    vega: (place, spec) => vegaEmbed(place, spec, { actions: false, renderer: "svg" }),
    mermaid: async (place, source, id) => (place.innerHTML = (await mermaid.render(id, source)).svg),
  };
  document.querySelectorAll(".nb-chart").forEach(async (chart, i) => {
    const [source, place, standIn] = chart.children;
    try {
      await draw[chart.dataset.library](place, JSON.parse(source.text), "nb-chart-" + i);
      standIn.remove();
    } catch (error) {
      standIn.append(": " + error.message);
    }
  });
});`;
