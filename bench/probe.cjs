// Preloaded into a resident process. On SIGUSR2 it writes the time that the process has used, and the memory it holds.
const fs = require("node:fs");

process.on("SIGUSR2", () => {
  const { user, system } = process.cpuUsage();
  globalThis.gc();
  const { heapUsed, external, rss } = process.memoryUsage();
  const after = process.cpuUsage();
  const milliseconds = { cpuBefore: (user + system) / 1000, cpuAfter: (after.user + after.system) / 1000 };
  fs.writeFileSync(process.env.PROBE_FILE, `${JSON.stringify({ ...milliseconds, held: heapUsed + external, rss })}\n`);
});
