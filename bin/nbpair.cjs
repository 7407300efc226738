#!/usr/bin/env node
/** @type {typeof import("../src/cli.ts")} */
let cli;
try {
  cli = /** @type {typeof cli} */ (require("./load.cjs").load("cli"));
} catch (error) {
  console.error(`nbpair cannot start: ${error instanceof Error ? error.message : String(error)}`);
  process.exit(2);
}
void cli.main(process.argv.slice(2)).then((status) => (process.exitCode = status));
