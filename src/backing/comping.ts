import { modulo } from '../theory/pitch.js';
import type { ChordSymbol } from './chord-symbol.js';
import { type Grid, type GridOptions, strokesUnderChords, touch } from './grid.js';
import type { Passage, Range, StyleNote } from './style.js';

export interface VoicingOptions {
  /** It should span 19 semitones or more. By default from D4 to G6, around middle C. */
  readonly range?: Range;
  /** Whether to add the ninths and sixths that a jazz player would, in place of the root. */
  readonly isRich?: boolean;
}

export interface CompingOptions extends GridOptions, VoicingOptions {
  /** The voice whose last voicing it goes on from. Default `chords`. */
  readonly voice?: string;
}

const USUAL_RANGE: Range = [50, 79];

/**
 * Chords on a grid, where `x` is a stroke and `X` an accent.
 * @example comping(passage, () => 'x--x ....')
 */
export function comping(passage: Passage, grid: Grid, options: CompingOptions = {}): StyleNote[] {
  const { step = 0.5, velocity = 64, voice = 'chords' } = options;
  const earlier = passage.previous[voice] ?? [];
  let voicing = earlier.filter(({ start }) => start === earlier.at(-1)?.start).map(({ pitch }) => pitch);
  return strokesUnderChords(passage, grid, step, false).flatMap(({ start, duration, sign, chord, isFirst }) => {
    if (isFirst) voicing = voiceChord(chord, voicing, options);
    const attack = touch(velocity + (sign === 'X' ? 12 : 0), passage);
    return voicing.map((pitch) => ({ start, duration, pitch, velocity: attack }));
  });
}

/** The notes to play for a chord, lowest first, as near as can be to those before. It always has the third and the seventh. */
export function voiceChord(
  chord: ChordSymbol,
  previous: readonly number[] = [],
  { range = USUAL_RANGE, isRich = false }: VoicingOptions = {},
): number[] {
  const home = range[0] + 0.62 * (range[1] - range[0]);
  const lastBottom = previous[0] ?? home - 9;
  const lastTop = previous.at(-1) ?? home;
  let best: readonly number[] = [];
  let least = Infinity;
  for (const { notes, bottom, top, awkwardness } of voicingsOf(chord, isRich)) {
    const outside = Math.max(0, range[0] - bottom) + Math.max(0, top - range[1]);
    const cost =
      Math.abs(top - lastTop) +
      0.3 * Math.abs(bottom - lastBottom) +
      0.06 * (top - home) ** 2 +
      awkwardness +
      100 * outside;
    if (cost >= least) continue;
    best = notes;
    least = cost;
  }
  return [...best];
}

interface Voicing {
  readonly notes: readonly number[];
  readonly bottom: number;
  readonly top: number;
  readonly awkwardness: number;
}

const KNOWN = { plain: new WeakMap<ChordSymbol, Voicing[]>(), rich: new WeakMap<ChordSymbol, Voicing[]>() };

/** Under each of its notes as the top: the close voicing, and that with its second note from the top an octave lower. */
function voicingsOf(chord: ChordSymbol, isRich: boolean): Voicing[] {
  const known = KNOWN[isRich ? 'rich' : 'plain'];
  const voicings = known.get(chord) ?? [];
  if (voicings.length > 0) return voicings;
  const classes = degreesToPlay(chord, isRich).map((degree) => (chord.root + degree) % 12);
  for (let top = 108; top >= 36; top--) {
    if (!classes.includes(top % 12)) continue;
    const close = classes.map((pitchClass) => top - modulo(top - pitchClass, 12)).sort((a, b) => a - b);
    for (const notes of [close, [(close.at(-2) ?? top) - 12, ...close.toSpliced(-2, 1)]]) {
      const [bottom = 0, second = 0] = notes;
      const clashes = Number(top - (notes.at(-2) ?? 0) === 1) + Number(second - bottom <= 2 && bottom < MUDDY);
      voicings.push({ notes, bottom, top, awkwardness: 4 * clashes + Number(notes !== close) });
    }
  }
  known.set(chord, voicings);
  return voicings;
}

/** Under this, a second between the lowest notes is a blur. */
const MUDDY = 53;

/** Four notes, or three of a plain triad: what names the chord, then what the symbol asks for, then the rest. */
function degreesToPlay({ third, seventh, fifth, semitones, scale }: ChordSymbol, isRich: boolean): number[] {
  const written = semitones.map((degree) => degree % 12).reverse();
  const colours = written.filter((degree) => degree !== 0 && degree !== 7);
  const ninth = isRich && seventh !== undefined && fifth === 7 && scale[1] === 2 && third !== 2 ? [2] : [];
  const plain = [...(written.includes(7) && !written.includes(8) ? [7] : []), 0];
  const all = [third, seventh, ...(fifth === 7 ? [] : [fifth]), ...colours, ...ninth, ...plain];
  return [...new Set(all.filter((degree) => degree !== undefined))].slice(0, 4);
}
