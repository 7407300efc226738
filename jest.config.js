const project = (name, more = {}) => ({
  displayName: name,
  roots: [`<rootDir>/test/${name}`],
  testMatch: ["**/*.test.ts"],
  extensionsToTreatAsEsm: [".ts"],
  transform: { "\\.ts$": "<rootDir>/test/support/strip-types.cjs" },
  ...more,
});

/** Tests of the main job that need no symbolic link, run bit or Unix program. */
const ON_WINDOWS_TOO = [
  "integration/git/{first-commit,ignored-notebook,spellings}",
  "integration/{merge-driver,strip-filter,undo}",
  "system/{power-cut,turns}",
];

export default {
  // Tests start real programs. This limit only ends a hang; no test measures time.
  testTimeout: 300_000,
  // Jest would leave one core to its own process, which only waits.
  maxWorkers: "100%",
  projects: [
    project("unit"),
    project("integration", { globals: { sharesProcess: process.platform !== "win32" } }),
    project("system"),
    project("interop", { globalSetup: "<rootDir>/test/support/current-tools.js" }),
    project("windows", {
      roots: ["<rootDir>/test"],
      testMatch: ["windows/*", ...ON_WINDOWS_TOO].map((name) => `**/test/${name}.test.ts`),
    }),
    project("jupyter", { globalSetup: "<rootDir>/test/support/jupyter-setup.js" }),
    project("vscode", { globalSetup: "<rootDir>/test/support/vscode-setup.js" }),
  ],
};
