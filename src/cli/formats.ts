import { JjzError } from '../diagnostics/diagnostic.js';
import { jsonLines } from '../formats/json/writer.js';
import { toMidi } from '../formats/midi/writer/file.js';
import type { Chunks } from '../formats/node/write.js';
import type { Score } from '../score/score.js';
import type { SheetFlags } from './sheet-formats.js';
import { progressBar, QUIET_MILLISECONDS, StatusLine } from './status-line.js';
import { tuneForVerovio } from './v8-flags.js';

export interface FormatFlags extends SheetFlags {
  readonly ppq: number;
  readonly soundfont?: string;
}

export interface Format {
  /** The first is given to a file that jjz names. */
  readonly extensions: readonly [string, ...string[]];
  readonly isBinary: boolean;
  readonly isSheetMusic?: true;
  write(score: Score, flags: FormatFlags): Chunks | Promise<Chunks>;
}

/** What `jjz render` can write. */
export const FORMATS = {
  midi: { extensions: ['.mid', '.midi'], isBinary: true, write: (score, { ppq }) => [toMidi(score, { ppq })] },
  wav: { extensions: ['.wav'], isBinary: true, write: sound('wav') },
  mp3: { extensions: ['.mp3'], isBinary: true, write: sound('mp3') },
  ogg: { extensions: ['.ogg', '.oga'], isBinary: true, write: sound('ogg') },
  html: {
    extensions: ['.html', '.htm'],
    isBinary: false,
    async write(score) {
      const { htmlPieces } = await import('../web/node/html.js');
      await tuneForVerovio();
      return htmlPieces(score);
    },
  },
  chords: { extensions: ['.chords'], isBinary: false, write: refuseChords },
  musicxml: { extensions: ['.musicxml', '.xml'], isBinary: false, ...sheetMusic('musicxml') },
  mxl: { extensions: ['.mxl'], isBinary: true, ...sheetMusic('mxl') },
  lilypond: { extensions: ['.ly'], isBinary: false, ...sheetMusic('lilypond') },
  svg: { extensions: ['.svg'], isBinary: false, ...sheetMusic('svg') },
  pdf: { extensions: ['.pdf'], isBinary: true, ...sheetMusic('pdf') },
  staccato: {
    extensions: ['.jjz', '.staccato', '.jfugue'],
    isBinary: false,
    write: async (score) => (await import('../formats/staccato/writer/document.js')).staccatoPieces(score),
  },
  json: { extensions: ['.json'], isBinary: false, write: jsonLines },
} as const satisfies Record<string, Format>;

export type FormatName = keyof typeof FORMATS;

/** A lead sheet is saved from its source, and never from a score. */
function refuseChords(): never {
  throw new JjzError('only a chart can be saved as .chords');
}

function sound(format: 'wav' | 'mp3' | 'ogg'): Format['write'] {
  return (score, flags) => soundWithProgress(score, format, flags);
}

async function soundWithProgress(
  score: Score,
  format: 'wav' | 'mp3' | 'ogg',
  { soundfont }: FormatFlags,
): Promise<Chunks> {
  const status = new StatusLine();
  const quietUntil = performance.now() + QUIET_MILLISECONDS;
  const onProgress = (share: number): void => {
    if (share === 1) status.clear();
    else if (performance.now() > quietUntil)
      status.show(`Rendering ${progressBar(share, 40)} ${Math.floor(100 * share)}%`);
  };
  if (format !== 'wav')
    return (await import('../audio/node/compressed.js')).compressedChunks(score, format, { soundfont, onProgress });
  return (await import('../audio/node/wav.js')).wavChunks(score, { soundfont, onProgress });
}

/** Its code is loaded only when it is needed. */
function sheetMusic(format: keyof typeof import('./sheet-formats.js')): Pick<Format, 'isSheetMusic' | 'write'> {
  return {
    isSheetMusic: true,
    write: async (score, flags) => (await import('./sheet-formats.js'))[format](score, flags),
  };
}
