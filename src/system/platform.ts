export const IS_WINDOWS = process.platform === "win32";
export const IS_MACOS = process.platform === "darwin";

/** The folder of a Python virtual environment that holds its programs. */
export const ENVIRONMENT_PROGRAMS = IS_WINDOWS ? "Scripts" : "bin";
