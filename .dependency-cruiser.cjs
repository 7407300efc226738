// The layers of src/, from the top. A folder imports only from the lines below its own.
const LAYERS = [
  ["cli.ts", "index.ts"],
  ["commands"],
  ["terminal"],
  ["pipeline"],
  ["execute", "render", "transform"],
  ["git", "stores", "pairing"],
  ["config"],
  ["system"],
  ["decide"],
  ["twin"],
  ["merge"],
  ["formats"],
  ["notebook"],
];
/** From this layer down, no code touches the disk, git, the clock or the terminal. */
const FIRST_PURE = LAYERS.findIndex((layer) => layer.includes("decide"));

const within = (names) => `^src/(${names.join("|")})(/|$)`;
const error = (name, from, to) => ({ name, severity: "error", from, to });

module.exports = {
  forbidden: [
    error("circle", {}, { circular: true }),
    error("in-no-layer", { path: "^src/", pathNot: within(LAYERS.flat()) }, {}),
    error("impure", { path: within(LAYERS.slice(FIRST_PURE).flat()) }, { dependencyTypes: ["core"] }),
    ...LAYERS.flatMap((layer, depth) =>
      layer.map((name) =>
        error(
          "not-a-lower-layer",
          { path: within([name]) },
          { path: "^src/", pathNot: within([name, ...LAYERS.slice(depth + 1).flat()]) },
        ),
      ),
    ),
  ],
  options: { tsPreCompilationDeps: true, doNotFollow: { path: "node_modules" } },
};
