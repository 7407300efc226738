const project = (name, more = {}) => ({
  displayName: name,
  roots: [`<rootDir>/test/${name}`],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": "<rootDir>/test/support/strip-types.cjs" },
  ...more,
});

export default {
  // Tests start real programs. This limit only ends a hang; no test measures time.
  testTimeout: 300_000,
  // Jest would leave one core to its own process, which only waits.
  maxWorkers: "100%",
  projects: [
    project("unit"),
    project("integration"),
    project("interop", { globalSetup: "<rootDir>/test/support/python-setup.js" }),
    project("jupyter", { globalSetup: "<rootDir>/test/support/jupyter-setup.js" }),
  ],
};
