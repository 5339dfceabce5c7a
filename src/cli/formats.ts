import { engravePdf } from '../devices/lilypond.js';
import { engraveSvg } from '../devices/verovio.js';
import { wavChunks } from '../devices/wav.js';
import type { Chunks } from '../io/write.js';
import { layOut } from '../notation/layout.js';
import type { Score } from '../score/score.js';
import { jsonLines } from '../writers/json.js';
import { lilyPondPieces, toLilyPond } from '../writers/lilypond/document.js';
import { toMidi } from '../writers/midi/file.js';
import { musicXmlPieces, toMusicXml } from '../writers/musicxml/document.js';
import { interruptible } from './interruption.js';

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
  musicxml: { extensions: ['.musicxml', '.xml'], isBinary: false, write: (score) => musicXmlPieces(layOut(score)) },
  mxl: {
    extensions: ['.mxl'],
    isBinary: true,
    write: async (score) => [(await import('../writers/musicxml/mxl.js')).toMxl(toMusicXml(score))],
  },
  lilypond: { extensions: ['.ly'], isBinary: false, write: (score) => lilyPondPieces(layOut(score)) },
  svg: { extensions: ['.svg'], isBinary: false, write: async (score) => [await engraveSvg(toMusicXml(score))] },
  pdf: {
    extensions: ['.pdf'],
    isBinary: true,
    write: async (score) => [await interruptible((signal) => engravePdf(toLilyPond(score), signal))],
  },
  staccato: {
    extensions: ['.jjz', '.staccato', '.jfugue'],
    isBinary: false,
    write: async (score) => (await import('../writers/staccato/document.js')).staccatoPieces(score),
  },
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
