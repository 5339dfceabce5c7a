// V8 trusts saved bytecode. It accepts that of another patch release or processor, and damaged bytecode, and then
// crashes. So a file holds, in order: a line that names the build of Node, the source, and the bytecode twice.
// Comparing copies takes a tenth of the time of a checksum, which every run would pay.
const {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} = require('node:fs');
const { dirname, isAbsolute, join } = require('node:path');

const NODE = `${process.version}-${process.platform}-${process.arch}`;

/** Bun and Deno give a version of Node that they are not. */
const IS_NODE = process.versions.bun === undefined && process.versions.deno === undefined;

/** The program's size tells a distribution's build of Node from the official one. */
const stamp = () => Buffer.from(`${NODE} V8 ${process.versions.v8} ${statSync(process.execPath).size}\n`);

/** The bytecode in a file, if it is whole and this very Node made it from this very source. */
function readBytecode(path, source) {
  if (!IS_NODE) return undefined;
  let file;
  try {
    file = openSync(path, 'r');
    const head = stamp();
    const bytecode = Buffer.allocUnsafe((fstatSync(file).size - head.length - source.length) >> 1);
    const isSound =
      bytecode.length > 0 &&
      comesNext(file, head) &&
      comesNext(file, source) &&
      readSync(file, bytecode) === bytecode.length &&
      comesNext(file, bytecode);
    return isSound ? bytecode : undefined;
  } catch {
    return undefined;
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

const piece = Buffer.allocUnsafe(1 << 16);

/** It compares a piece at a time, as fresh memory costs more than the reading. */
function comesNext(file, bytes) {
  for (let at = 0; at < bytes.length; at += piece.length) {
    const length = Math.min(piece.length, bytes.length - at);
    if (readSync(file, piece, 0, length) < length || bytes.compare(piece, 0, length, at, at + length) !== 0)
      return false;
  }
  return true;
}

/** Replaces the file in one step, as other runs may be reading it. */
function writeBytecode(path, source, bytecode) {
  const temporary = `${path}.${process.pid}.tmp`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(temporary, Buffer.concat([stamp(), source, bytecode, bytecode]));
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

function systemCacheFolder() {
  const { XDG_CACHE_HOME = '', LOCALAPPDATA = '' } = process.env;
  if (isAbsolute(XDG_CACHE_HOME)) return XDG_CACHE_HOME;
  if (process.platform === 'win32' && isAbsolute(LOCALAPPDATA)) return LOCALAPPDATA;
  return join(require('node:os').homedir(), process.platform === 'darwin' ? 'Library/Caches' : '.cache');
}

/** Whether a folder, or the nearest one above it that exists, is the user's. Under sudo the home may be another's. */
function isOwn(folder) {
  const stats = statSync(folder, { throwIfNoEntry: false });
  return stats === undefined ? isOwn(dirname(folder)) : stats.uid === process.getuid();
}

/** Where the user's own bytecode for this Node is kept, if there is such a place. */
function userCacheFolder() {
  if (!IS_NODE) return undefined;
  try {
    const folder = join(systemCacheFolder(), 'jjz', NODE);
    return isAbsolute(folder) && (process.getuid === undefined || isOwn(folder)) ? folder : undefined;
  } catch {
    return undefined;
  }
}

module.exports = { readBytecode, userCacheFolder, writeBytecode };
