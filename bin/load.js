// Compiling the bundle takes longer than compiling a song, so the build keeps V8's bytecode for it.
// V8 ignores bytecode from another version of Node, and compiles as usual.
const { existsSync, readFileSync } = require('node:fs');
const { join } = require('node:path');
const { Script } = require('node:vm');

const BUNDLE = join(__dirname, '../dist/cli.cjs');
const BYTECODE = join(__dirname, '../dist/cli.bytecode');

function loadCli() {
  const script = new Script(`(function (module, require) {${readFileSync(BUNDLE, 'utf8')}\n})`, {
    filename: BUNDLE,
    cachedData: existsSync(BYTECODE) ? readFileSync(BYTECODE) : undefined,
  });
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, require);
  return { main: bundle.exports.main, script };
}

module.exports = { loadCli, BYTECODE };
