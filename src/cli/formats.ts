import type { Chunks } from '../io/write.js';
import type { Score } from '../score/score.js';
import { jsonLines } from '../writers/json.js';
import { toMidi } from '../writers/midi/file.js';

export interface FormatFlags {
  readonly ppq: number;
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
  json: { extensions: ['.json'], isBinary: false, write: jsonLines },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;
