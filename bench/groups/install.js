import fs from "node:fs";
import path from "node:path";
import { inMegabytes } from "../rows.js";
import { inScratch, PROJECT } from "../scratch.js";

function bytesIn(entry) {
  const stats = fs.lstatSync(entry);
  if (!stats.isDirectory()) return stats.size;
  return fs.readdirSync(entry).reduce((sum, name) => sum + bytesIn(path.join(entry, name)), 0);
}

function underPreCommit(_, workload) {
  const bytes = inScratch((scratch) => {
    const store = path.join(scratch.home, "pre-commit");
    // npm may need these certificates to reach its registry.
    Object.assign(scratch.env, { PRE_COMMIT_HOME: store, NODE_EXTRA_CA_CERTS: process.env.NODE_EXTRA_CA_CERTS });
    const rev = scratch.git("-C", PROJECT, "rev-parse", "HEAD").trim();
    const repos = [{ repo: PROJECT, rev, hooks: [{ id: "nbpair", language_version: "system" }] }];
    scratch.write(".pre-commit-config.yaml", JSON.stringify({ repos }));
    scratch.git("add", "--all");
    // The first run adds the bundle.
    scratch.run(["pre-commit", "run"]);
    const clone = path.join(
      store,
      fs.readdirSync(store).find((name) => name.startsWith("repo")),
    );
    return { whole: bytesIn(clone), installed: bytesIn(path.join(clone, "node_env-system")) };
  });
  return { cells: [workload, inMegabytes(bytes.installed), inMegabytes(bytes.whole)] };
}

export const install = {
  title: "What pre-commit installs",
  columns: ["Workload", "The hook's environment", "With pre-commit's clone"],
  workloads: { "install-size": underPreCommit },
};
