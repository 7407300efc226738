// The bundle is run as a cached script, which cannot `import()`. It loads users' modules through this file.
/** @type {(url: string) => Promise<unknown>} */
exports.nativeImport = (url) => import(url);
