// Written by `npm run lib`.
module.exports = require("../bin/load.cjs").load("index");
