import { accidentalText, countAccidentals, semitonesAboveC, SHARP } from './pitch.js';

export interface Interval {
  /** As Staccato writes it: `b3`. */
  readonly name: string;
  readonly semitones: number;
  /** What it adds to a spelling. */
  readonly fifths: number;
}

const MAJOR_SCALE_FIFTHS = [0, 2, 4, -1, 1, 3, 5];

/** @example intervalOf(3, -1) // a minor third */
export function intervalOf(degree: number, alteration: number): Interval {
  const natural = MAJOR_SCALE_FIFTHS[(degree - 1) % 7] ?? 0;
  return {
    name: `${accidentalText(alteration)}${degree}`,
    semitones: 12 * Math.floor((degree - 1) / 7) + semitonesAboveC(natural) + alteration,
    fifths: natural + alteration * SHARP,
  };
}

/** @example parseIntervals('1 b3 5') // a minor triad */
export function parseIntervals(degrees: string): Interval[] {
  return degrees
    .trim()
    .split(/\s+/)
    .map((text) => {
      const degree = /^[#b♯♭]*([1-9]\d?)[#b♯♭]*$/i.exec(text)?.[1];
      if (degree === undefined) throw new RangeError(`"${text}" is no interval: write degrees such as 1 b3 #5`);
      return intervalOf(Number(degree), countAccidentals(text));
    });
}
