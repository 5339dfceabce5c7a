#!/usr/bin/env node
const { loadBundle } = require('./load.js');

loadBundle('cli')
  .main(process.argv.slice(2))
  .then((status) => (process.exitCode = status));
