import { once } from "node:events";
import { type Command, TRUST } from "../command.ts";
import { PAIRING_OPTIONS, syncOptionsFrom } from "../sync-options.ts";
import { startWatching } from "./watch.ts";

const ENDINGS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export const command: Command = {
  usage: "watch [PATH...]",
  description:
    "Sync once, and then on every save, until Ctrl-C. A path is a file, a folder or a glob; without one, every pair\nbelow the current folder is watched. A save pipes, formats and strips nothing.",
  examples: [
    ["watch", "Every pair below this folder"],
    ["watch --json notebooks", "One line of JSON for each write or stop"],
  ],
  options: { ...PAIRING_OPTIONS, trust: TRUST },
  asksForTrust: true,
  streams: true,
  async run(call) {
    const { operands, context, say } = call;
    const signal = interruption();
    const options = { ...syncOptionsFrom(call), signal };
    const watching = await startWatching(operands, options, context, (findings) => say({ findings }));
    if (!signal.aborted) await once(signal, "abort");
    await watching.close();
    return { findings: [] };
  },
};

/** A second signal finds no listener, and ends the process at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  const end = (): void => {
    for (const ending of ENDINGS) process.off(ending, end);
    controller.abort();
  };
  for (const ending of ENDINGS) process.on(ending, end);
  return controller.signal;
}
