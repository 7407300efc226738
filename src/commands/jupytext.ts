import { type Command, flag, wrongUsage } from "./command.ts";

export const command: Command = {
  usage: "[FLAG...] [FILE...]",
  description: "Without a command, the arguments are Jupytext's.",
  options: { version: { ...flag("Show nbpair's version"), short: "v" } },
  run: () => Promise.reject(wrongUsage("name a command", command)),
};
