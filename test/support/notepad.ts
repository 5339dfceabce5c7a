import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { BIN, scratch } from '../helpers.js';
import { eventually, startNode } from './process.js';

/** Runs `jjz notepad` on a file of its own, which is not there yet if there is no `text`. */
export async function startNotepad(text?: string, name = 'song.jjz') {
  const folder = scratch();
  const file = join(folder, name);
  if (text !== undefined) writeFileSync(file, text);
  const started = startNode([BIN, 'notepad', file, '--http-port', '0']);
  await eventually(() => expect(started.output.stdout).toContain('\n'));
  return { ...started, folder, file, url: new URL(started.output.stdout.trim()) };
}
