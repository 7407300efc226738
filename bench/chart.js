import { multiple } from "./rows.js";

const [WIDTH, LEFT, RIGHT, TOP, ROW] = [760, 290, 60, 58, 24];
const [INK, FAINT, FASTER, SLOWER] = ["#1f2328", "#d1d9e0", "#0969da", "#bc4c00"];

/** An SVG bar for each speed-up, on a logarithmic axis, from the line at which both tools take the same time. */
export function chart(bars) {
  const powers = bars.map(({ speedUp }) => Math.log10(speedUp));
  const [least, most] = [Math.floor(Math.min(0, ...powers)), Math.ceil(Math.max(1, ...powers))];
  const x = (power) => Math.round(LEFT + ((power - least) / (most - least)) * (WIDTH - LEFT - RIGHT));
  const bottom = TOP + bars.length * ROW;
  const title = "How many times as fast nbpair is as its peer";
  const text = (left, y, anchor, content) => `<text x="${left}" y="${y}" text-anchor="${anchor}">${content}</text>`;
  const axis = Array.from({ length: most - least + 1 }, (_, i) => least + i).flatMap((power) => [
    `<path d="M${x(power)} ${TOP - 4}V${bottom}" stroke="${power === 0 ? INK : FAINT}"/>`,
    text(x(power), TOP - 10, "middle", `${10 ** power}×`),
  ]);
  const rows = bars.flatMap(({ workload, peer, speedUp }, i) => {
    const [from, to] = [x(0), x(powers[i])].sort((a, b) => a - b);
    const y = TOP + i * ROW;
    return [
      text(LEFT - 10, y + 16, "end", `${workload} (${peer})`),
      `<rect x="${from}" y="${y + 4}" width="${to - from}" height="16" fill="${speedUp < 1 ? SLOWER : FASTER}"/>`,
      text(to + 6, y + 16, "start", multiple(speedUp)),
    ];
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${bottom + 12}" viewBox="0 0 ${WIDTH} ${bottom + 12}" font-family="sans-serif" font-size="13" fill="${INK}" role="img">`,
    `<title>${title}</title>`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    `<text x="16" y="24" font-size="15" font-weight="bold">${title}</text>`,
    ...axis,
    ...rows,
    "</svg>\n",
  ].join("\n");
}
