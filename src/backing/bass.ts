import { modulo } from '../theory/pitch.js';
import type { ChordSymbol } from './chord-symbol.js';
import { type ChordStroke, type Grid, type GridOptions, nearestNote, strokesUnderChords, touch } from './grid.js';
import type { Passage, Range, StyleNote } from './style.js';

export interface BassOptions extends GridOptions {
  /** By default that of a double bass in its low positions. */
  readonly range?: Range;
  /** The voice whose last note it goes on from. Default `bass`. */
  readonly voice?: string;
}

const USUAL_RANGE: Range = [28, 52];

/**
 * A bass line from a grid. Each chord starts with its root or slash note, whatever the grid says.
 * `1` is that note, `8` its octave, `3`, `5` and `7` the chord's, `w` a step of a walk, and `a` leads to the next note.
 * @example bassLine(passage, () => '1--5 5--a')
 */
export function bassLine(
  passage: Passage,
  grid: Grid,
  { step = 0.5, velocity = 88, range = USUAL_RANGE, voice = 'bass' }: BassOptions = {},
): StyleNote[] {
  const strokes = strokesUnderChords(passage, grid, step, true);
  const unknown = strokes.find(({ sign }) => !'18357wax'.includes(sign));
  if (unknown) throw new RangeError(`a bass line has no sign ${unknown.sign}: there are 1, 8, 3, 5, 7, w and a`);
  const player = new Bassist(passage, range, passage.previous[voice]?.at(-1)?.pitch);
  return strokes.map((stroke, index) => ({
    start: stroke.start,
    duration: stroke.duration,
    pitch: player.play(strokes, index),
    velocity: touch(velocity + (stroke.isFirst ? 4 : 0), passage),
  }));
}

/** A note on every beat, which walks from each root towards the next, and reaches it by a step or a fifth. */
export function walkingBass(passage: Passage, options: Omit<BassOptions, 'step'> = {}): StyleNote[] {
  return bassLine(passage, (bar) => (bar.isEnding ? '1'.padEnd(Math.ceil(bar.length), '-') : 'w'), {
    ...options,
    step: 1,
  });
}

class Bassist {
  private readonly middle: number;
  private last: number;
  private beforeLast = -1;
  /** The bass note of the chord, as it was last played, and that of the next, once the line has made for it. */
  private home = 0;
  private goal: number | undefined;

  constructor(
    private readonly passage: Passage,
    private readonly range: Range,
    last: number | undefined,
  ) {
    this.middle = Math.round(range[0] + 0.42 * (range[1] - range[0]));
    this.last = last ?? this.middle;
    this.goal = last === undefined ? undefined : this.nearest(passage.changes[0]?.chord?.bass ?? last, last);
  }

  play(strokes: readonly ChordStroke[], index: number): number {
    const stroke = strokes[index] as ChordStroke;
    const pitch = stroke.isFirst ? this.arrive(stroke.chord) : this.goOn(strokes, index);
    [this.beforeLast, this.last] = [this.last, pitch];
    return pitch;
  }

  private arrive({ bass }: ChordSymbol): number {
    this.home = this.goal !== undefined && this.goal % 12 === bass ? this.goal : this.settled(bass);
    this.goal = undefined;
    return this.home;
  }

  private goOn(strokes: readonly ChordStroke[], index: number): number {
    const { chord, sign, change, bar, start } = strokes[index] as ChordStroke;
    let left = 1;
    while (strokes[index + left]?.change === change && strokes[index + left]?.bar === bar) left++;
    const isLastBar = strokes[index + left]?.change !== change;
    const following = this.passage.changes[change + 1];
    const next = isLastBar ? ((following === undefined ? this.passage.next : following.chord) ?? chord) : chord;
    const isNewBar = sign === 'w' && start === bar.start;
    if (isNewBar) return this.arrive(chord);
    if (sign === 'w' || sign === 'a') {
      const goal = (this.goal ??= this.settled(next.bass));
      return left === 1 ? this.approach(goal, chord) : this.walk(goal, left, chord, (start - bar.start) % 2 === 0);
    }
    if (sign === '8')
      return this.home + 12 <= this.range[1] ? this.home + 12 : this.nearest(chord.bass, this.home - 12);
    const degree = { 3: chord.third ?? chord.fifth, 5: chord.fifth, 7: chord.seventh ?? chord.fifth }[sign as '3'] as
      number | undefined;
    // Over a slash note that is the fifth, the root is the other note.
    const pitchClass =
      degree === undefined ? chord.bass : (chord.root + degree) % 12 === chord.bass ? chord.root : chord.root + degree;
    return degree === undefined
      ? this.home
      : this.nearest(pitchClass, this.home + (this.home < this.middle - 3 ? 6 : 0));
  }

  /** A semitone or a step of the scale from the goal, or its fifth, and not far from the last note. */
  private approach(goal: number, chord: ChordSymbol): number {
    const options = [-1, 1, -2, 2, -5, 7].map((distance) => goal + distance);
    const fits = (pitch: number): boolean =>
      Math.abs(pitch - goal) === 1 || chord.scale.includes(modulo(pitch - chord.root, 12));
    return this.best(
      options.filter(fits),
      (pitch) => 0.6 * Math.abs(pitch - this.last) + (Math.abs(pitch - goal) > 2 ? 2.5 : 0),
    );
  }

  /** Towards the goal, by notes of the chord on strong beats and of its scale between them. */
  private walk(goal: number, left: number, chord: ChordSymbol, isStrong: boolean): number {
    const isClose = Math.abs(goal - this.last) <= 2 && left > 2;
    const aim = isClose ? this.last + (this.last < this.middle ? 4 : -4) : this.last + (goal - this.last) / (left + 1);
    const tones = [0, chord.third, chord.fifth, chord.seventh];
    const options = Array.from({ length: 15 }, (_, index) => this.last - 7 + index).filter((pitch) => {
      const above = modulo(pitch - chord.root, 12);
      return tones.includes(above) || (!isStrong && chord.scale.includes(above));
    });
    return this.best(
      options,
      (pitch) =>
        Math.abs(pitch - aim) + (tones.includes(modulo(pitch - chord.root, 12)) ? 0 : 1) + (pitch === goal ? 3 : 0),
    );
  }

  /** The cheapest that is in range, give or take a whim. Going to and fro, or standing still, costs extra. */
  private best(options: readonly number[], costOf: (pitch: number) => number): number {
    let [best, least] = [this.last, Infinity];
    for (const pitch of options) {
      const cost =
        costOf(pitch) +
        (pitch === this.last ? 20 : pitch === this.beforeLast ? 2 : 0) +
        this.passage.random.between(0, 2);
      if (cost < least && pitch >= this.range[0] && pitch <= this.range[1]) [best, least] = [pitch, cost];
    }
    return best;
  }

  /** Near the last note, with a pull towards the middle of the range. */
  private settled(pitchClass: number): number {
    return this.nearest(pitchClass, (this.last + this.middle) / 2);
  }

  private nearest(pitchClass: number, near: number): number {
    return nearestNote(pitchClass, near, this.range);
  }
}
