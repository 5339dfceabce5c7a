#!/usr/bin/env node
const { loadBundle } = require('./load.js');

loadBundle('cli')
  .main(process.argv.slice(2))
  .then((status) => (process.exitCode = status));

// With nothing left to do, Node would still wait for V8's compiler and free the heap piece by piece.
process.once('beforeExit', () => process.exit());
