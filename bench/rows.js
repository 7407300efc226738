// A row of the results is its `cells` as text and, if it is in the chart, its `bar`.
export const duration = (time) => (time < 10_000 ? `${time.toFixed(0)} ms` : `${(time / 1000).toFixed(1)} s`);

export const inMegabytes = (bytes) => `${(bytes / 1e6).toFixed(bytes < 1e6 ? 2 : 0)} MB`;

export const multiple = (ratio) => `${ratio.toFixed(ratio < 1 ? 2 : ratio < 100 ? 1 : 0)}×`;

export const starts = (time, { nodeStart }) => (time / nodeStart).toFixed(1);

export const BESIDE_PEER = ["Workload", "nbpair", "Node starts", "Peer", "Peer's time", "Speed-up"];

export function besidePeer(bench, { workload, ours, peer, theirs }) {
  const speedUp = theirs / ours;
  return {
    cells: [workload, duration(ours), starts(ours, bench), peer, duration(theirs), multiple(speedUp)],
    bar: { workload, peer, speedUp },
  };
}
