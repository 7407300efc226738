// Stands in for the `debug` package, which simple-git logs with. Loading that opens the terminal streams, on every run.
/** @type {(namespace: string) => object} */
const logger = (namespace) =>
  Object.assign(() => {}, {
    namespace,
    enabled: false,
    extend: (/** @type {string} */ name) => logger(`${namespace}:${name}`),
  });

module.exports = Object.assign(logger, { formatters: {}, enabled: () => false });
