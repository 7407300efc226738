// Reading is synchronous, so only `require` can put off the library's start-up until a header needs it.
exports.loadYaml = () => require("yaml");
