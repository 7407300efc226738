// The tools that nbpair is measured against, installed on first use.
import path from "node:path";
import { pythonEnvironment } from "../test/support/python-setup.js";
import { PROJECT } from "./scratch.js";

const [PYTHON, RUST] = ["bench", "bench-rs"].map((name) => path.join(PROJECT, ".cache", name));

/** Its command is named `jupytext` too, so it has an environment of its own. */
export const JUPYTEXT_RS = [path.join(RUST, "bin", "jupytext")];

export function usePeers() {
  pythonEnvironment(RUST, path.join(PROJECT, "bench", "requirements-rs.txt"));
  const programs = pythonEnvironment(PYTHON, path.join(PROJECT, "bench", "requirements.txt"));
  process.env.PATH = programs + path.delimiter + process.env.PATH;
  process.env.VIRTUAL_ENV = PYTHON;
}
