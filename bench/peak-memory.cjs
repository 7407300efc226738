// Preloaded into a Node program, this writes the program's peak resident memory to a file as it exits.
const fs = require("node:fs");

process.on("exit", () => {
  // On Linux, maxRSS starts from the size of the parent process.
  const status = process.platform === "linux" ? fs.readFileSync("/proc/self/status", "utf8") : "";
  const kibibytes = /^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? process.resourceUsage().maxRSS;
  fs.writeFileSync(process.env.PEAK_MEMORY_FILE, String(kibibytes * 1024));
});
