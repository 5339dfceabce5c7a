#!/usr/bin/env node
const { loadCli } = require('./load.js');

loadCli()
  .main(process.argv.slice(2))
  .then((status) => (process.exitCode = status));
