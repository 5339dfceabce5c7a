// Installing has just built dist/, and so has the last test run, unless something has changed since.
import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readBytecode } from '../bin/bytecode.js';

const FOLDERS = ['src', 'scripts', 'bin', 'samples'];
const FILES = ['package.json', 'package-lock.json', 'tsconfig.json', 'tsconfig.types.json'];
/** The build writes this last, and only the Node that wrote it can read it. */
const BYTECODE = 'dist/cli.bytecode';

function isUpToDate() {
  if (!existsSync(BYTECODE) || readBytecode(BYTECODE, readFileSync('dist/cli.cjs')) === undefined) return false;
  // The first thing that the build writes tells when it started.
  const started = statSync('dist/web/sounds/table.bin').mtimeMs;
  const within = (folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, name));
  return [...FILES, ...FOLDERS, ...FOLDERS.flatMap(within)].every((path) => statSync(path).mtimeMs < started);
}

if (!isUpToDate()) execFileSync(process.execPath, ['--import', 'tsx', 'scripts/build.ts'], { stdio: 'inherit' });
