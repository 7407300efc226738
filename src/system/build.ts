declare const __build: string | undefined;

/** Differs between any two versions of nbpair's code. The bundler sets it. Source that runs without has its own in each process. */
export const BUILD = typeof __build === "string" ? __build : `${process.pid} ${Date.now()}`;
