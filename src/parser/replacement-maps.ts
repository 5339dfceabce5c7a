import { frequencyOf } from '../theory/pitch.js';

/** `<DO>` to `<TI>`, as the notes of C major. */
export class SolfegeReplacementMap extends Map<string, string> {
  constructor() {
    super(
      Object.entries({ DO: 'C', RE: 'D', MI: 'E', FA: 'F', SO: 'G', SOL: 'G', LA: 'A', TI: 'B', TE: 'B', SI: 'B' }),
    );
  }
}

/** The 22 shrutis, as ratios to S. */
// prettier-ignore
const SHRUTIS: Readonly<Record<string, number>> = {
  S: 1,
  R1: 256 / 243, R2: 16 / 15, R3: 10 / 9, R4: 9 / 8,
  G1: 32 / 27, G2: 6 / 5, G3: 5 / 4, G4: 81 / 64,
  M1: 4 / 3, M2: 27 / 20, M3: 45 / 32, M4: 729 / 512,
  P: 3 / 2,
  D1: 128 / 81, D2: 8 / 5, D3: 5 / 3, D4: 27 / 16,
  N1: 16 / 9, N2: 9 / 5, N3: 15 / 8, N4: 243 / 128,
};

/** `<S>`, `<R1>` to `<N4>`: the shrutis of Carnatic music as frequencies, with S on middle C. */
export class CarnaticReplacementMap extends Map<string, string> {
  constructor() {
    super(Object.entries(SHRUTIS).map(([name, ratio]) => [name, `m${(frequencyOf(60) * ratio).toFixed(4)}`]));
  }
}
