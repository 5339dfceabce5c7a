#!/usr/bin/env node
const { cacheBytecode, loadBundle } = require('./load.js');

loadBundle('cli')
  .main(process.argv.slice(2))
  .then((status) => {
    process.exitCode = status;
    // A run that failed has compiled too little of what the next one needs.
    if (status === 0) cacheBytecode();
  });

// With nothing left to do, Node would still wait for V8's compilers and free the heap piece by piece.
process.once('beforeExit', () => process.exit());
