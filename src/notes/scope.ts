import { DEFAULT_MELA } from '../theory/carnatic.js';
import type { ChordTable } from '../theory/chords.js';
import type { Interval } from '../theory/intervals.js';
import { QUARTER } from '../theory/time.js';
import { type Dialect, DIALECTS } from './dialects.js';
import { DEFAULT_VELOCITY } from './note-data.js';
import { NumberReader } from './numbers.js';

/** Everything in force that decides what a written note means. */
export class Scope {
  sharps = 0;
  transposition = 0;
  octave = 5;
  /** Undefined until the music sets it, so that the dialect decides. */
  chordOctave: number | undefined = undefined;
  length = QUARTER;
  attack = DEFAULT_VELOCITY;
  decay = DEFAULT_VELOCITY;
  mela = DEFAULT_MELA;
  /** CFugue's: each step above 1 halves all durations. */
  speed = 1;

  constructor(
    readonly numbers = new NumberReader(),
    public dialect: Dialect = DIALECTS.staccato,
    private readonly userChords: ChordTable = new Map(),
  ) {}

  intervalsOf(chord: string): readonly Interval[] {
    return this.userChords.get(chord) ?? this.dialect.chords.get(chord) ?? [];
  }
}
