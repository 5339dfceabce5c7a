import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { JjzError } from '../../diagnostics/diagnostic.js';
import { causeOf, codeOf } from './system-error.js';

/** In milliseconds. A virus scanner or an indexer lets go of a file within these; a player or an editor may never. */
const PAUSES = [10, 20, 40, 80, 160, 320];
const CHUNK = 1 << 20;

/** The file is damaged, and so its draft must be kept. */
export class HalfWritten extends JjzError {}

/** Windows renames over no file that a program has open. */
function isHeld(error: unknown): boolean {
  return process.platform === 'win32' && ['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '');
}

/** Makes a finished draft the file at `path`. Yields while it waits for another program. */
export function* putInPlace(draft: string, path: string): Generator<void> {
  for (const pause of PAUSES) {
    try {
      renameSync(draft, path);
      return;
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    yield;
  }
  overwrite(draft, path);
}

/** Most programs that hold a file let others write into it. This never yields, so that Ctrl-C cannot cut it short. */
function overwrite(draft: string, path: string): void {
  const source = openSync(draft, 'r');
  try {
    const target = openSync(path, constants.O_WRONLY | constants.O_CREAT);
    try {
      copy(source, target);
    } catch (error) {
      throw new HalfWritten(`cannot write ${path}: ${causeOf(error)}. It may be damaged; the new file is ${draft}`);
    } finally {
      closeSync(target);
    }
  } finally {
    closeSync(source);
  }
  rmSync(draft, { force: true, maxRetries: 5, recursive: true });
}

function copy(source: number, target: number): void {
  const chunk = Buffer.allocUnsafe(CHUNK);
  for (let count = readSync(source, chunk); count > 0; count = readSync(source, chunk))
    writeFileSync(target, chunk.subarray(0, count));
  ftruncateSync(target, fstatSync(source).size);
}
