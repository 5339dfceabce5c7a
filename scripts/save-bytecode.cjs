// Runs the command line once, so that V8 has compiled what a usual run needs, and saves that for bin/load.js.
const { writeFileSync } = require('node:fs');
const { devNull } = require('node:os');
const { BYTECODE, loadCli } = require('../bin/load.js');

const MUSIC = "T96 KEY:G TIME:3/4 V1 I[Flute] :CON(7,90) $a=(Cq.- C-i (E G)i*a90) |: $a 'la F#4+Cmaj7 :|";

const { main, script } = loadCli();
main(['render', MUSIC, '-o', devNull]).then((status) => {
  if (status === 0) writeFileSync(BYTECODE, script.createCachedData());
  process.exitCode = status;
});
