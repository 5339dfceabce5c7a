// Compiling a bundle takes longer than compiling a song, so the build keeps V8's bytecode for each.
// V8 ignores bytecode from another version of Node, and compiles as usual.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

/** The imports that are bundles of their own, so that only the commands that need them pay for them. */
const BUNDLES = new Map([
  ['spessasynth_core', 'synthesizer'],
  ['vscode-languageserver/node', 'language-server'],
]);

/** Few runs need these, so each is loaded when it is first used. Import only names from them. */
const SELDOM_USED = new Set(['node:child_process', 'node:crypto', 'node:os', 'node:tty']);

const loaded = new Map();
const pathOf = (name, extension) => join(__dirname, '../dist', `${name}.${extension}`);

function requireAny(id) {
  if (BUNDLES.has(id)) return loadBundle(BUNDLES.get(id));
  return SELDOM_USED.has(id) ? new Proxy({}, { get: (_, name) => require(id)[name] }) : require(id);
}

function loadBundle(name) {
  if (!loaded.has(name)) {
    const [source, bytecode] = [pathOf(name, 'cjs'), pathOf(name, 'bytecode')];
    const script = new Script(
      `(function (module, exports, require, bundleUrl, importModule) {${readFileSync(source).toString('latin1')}\n})`,
      {
        filename: source,
        cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
      },
    );
    const bundle = { exports: {} };

    script.runInThisContext()(bundle, bundle.exports, requireAny, pathToFileURL(source).href, (url) => import(url));
    loaded.set(name, { script, exports: bundle.exports });
  }
  return loaded.get(name).exports;
}

/** Saves what V8 has compiled so far of each bundle that was loaded. */
function saveBytecode() {
  for (const [name, { script }] of loaded) writeFileSync(pathOf(name, 'bytecode'), script.createCachedData());
}

module.exports = { loadBundle, saveBytecode };
