import { wavChunks } from '../devices/wav.js';
import type { Chunks } from '../io/write.js';
import type { Score } from '../score/score.js';
import { jsonLines } from '../writers/json.js';
import { toMidi } from '../writers/midi/file.js';

import { progressBar, StatusLine } from './status-line.js';

export interface FormatFlags {
  readonly ppq: number;
  readonly soundfont?: string;
}

export interface Format {
  /** The first is given to a file that jjz names. */
  readonly extensions: readonly [string, ...string[]];
  readonly isBinary: boolean;
  write(score: Score, flags: FormatFlags): Chunks | Promise<Chunks>;
}

/** What `jjz render` can write. */
export const FORMATS = {
  midi: { extensions: ['.mid', '.midi'], isBinary: true, write: (score, { ppq }) => [toMidi(score, { ppq })] },
  wav: { extensions: ['.wav'], isBinary: true, write: wavWithProgress },
  json: { extensions: ['.json'], isBinary: false, write: jsonLines },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** A render that is over sooner shows no progress. */
const QUIET_MILLISECONDS = 1000;

async function wavWithProgress(score: Score, { soundfont }: FormatFlags): Promise<Chunks> {
  const status = new StatusLine();
  const quietUntil = performance.now() + QUIET_MILLISECONDS;
  const onProgress = (share: number): void => {
    if (share === 1) status.clear();
    else if (performance.now() > quietUntil)
      status.show(`Rendering ${progressBar(share, 40)} ${Math.floor(100 * share)}%`);
  };
  return wavChunks(score, { soundfont, onProgress });
}
