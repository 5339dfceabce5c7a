import { Slip } from '../diagnostics/slip.js';
import { quoted } from '../diagnostics/text.js';
import { type ChordTable, JFUGUE_4_CHORDS, STACCATO_CHORDS } from '../theory/chords.js';

/** What a relative of Staccato reads differently. */
export interface Dialect {
  readonly chordOctave: number;
  readonly chords: ChordTable;
  /** Whether `*a:b` multiplies by a/b, where Staccato has a notes in the time of b. */
  readonly tupletIsFactor: boolean;
  /** What `@n` counts: this many make a whole note. */
  readonly positionsPerWhole: number;
  /** Whether an octave or a velocity holds for the later notes of its word. */
  readonly carriesWithinWord: boolean;
}

export type DialectName = 'staccato' | 'jfugue4';

const STACCATO: Dialect = {
  chordOctave: 4,
  chords: STACCATO_CHORDS,
  tupletIsFactor: false,
  positionsPerWhole: 1,
  carriesWithinWord: false,
};

export const DIALECTS: Readonly<Record<DialectName, Dialect>> = {
  staccato: STACCATO,
  jfugue4: {
    chordOctave: 3,
    chords: JFUGUE_4_CHORDS,
    tupletIsFactor: true,
    positionsPerWhole: 120,
    carriesWithinWord: true,
  },
};

export function dialectNamed(name: string): Dialect {
  const found = Object.entries(DIALECTS).find(([key]) => key === name.trim().toLowerCase());
  if (found) return found[1];
  throw new Slip(`unknown dialect ${quoted(name)}`, `the dialects are ${Object.keys(DIALECTS).join(', ')}`);
}
