import { bassLine, type Beat, comping, drums, type PassageBar, type Style } from '../kit.js';
import { BASS_RANGE, byVariation, feelOf, held, lastBeat, PARAMETERS, PIANO_RANGE } from './common.js';

const FILLS: readonly Beat[] = [
  { ACOUSTIC_SNARE: 'x. oo .. ..', HI_MID_TOM: '.. .. x. ..', LOW_FLOOR_TOM: '.. .. .. x.' },
  { HI_MID_TOM: 'xo ..', LOW_TOM: '.. xo' },
];

export const ballad: Style = {
  name: 'ballad',
  description: 'slow and even, with held chords; variation 2 pulses in quarters, and 3 is syncopated',
  meter: '4/4',
  tempo: 68,
  feel: 'straight',
  voices: {
    drums: { instrument: 'drums' },
    bass: { instrument: 'Fretless_Bass', range: BASS_RANGE },
    chords: { instrument: 'Piano', range: PIANO_RANGE },
  },
  parameters: PARAMETERS,
  generate(passage) {
    const { random } = passage;
    const { intensity, louder } = feelOf(passage);
    const beat = (bar: PassageBar): Beat =>
      bar.isEnding
        ? lastBeat({ RIDE_CYMBAL_1: 'x', BASS_DRUM: 'o' }, bar)
        : {
            [intensity >= 4 ? 'RIDE_CYMBAL_1' : 'CLOSED_HI_HAT']: intensity === 1 ? 'x.' : 'xo',
            [intensity >= 4 ? 'ACOUSTIC_SNARE' : 'SIDE_STICK']: intensity === 1 ? '.... ..x.' : '..x.',
            BASS_DRUM: random.pick(['x... x...', 'x..o x...', 'x... x..o']),
          };
    const line = (bar: PassageBar): string =>
      bar.isEnding
        ? held('1', bar)
        : random.pick(['1--- ----', '1--- 5---', '1--1 5--a', '1--- --a-'], [5 - intensity, 3, intensity - 1, 2]);
    const rhythms = byVariation(
      passage,
      ['x--- ----', 'x--- x---', 'x--- --x-'],
      ['X-x-', 'X-x- x-xx'],
      ['x--x --x-', 'x--x ----'],
    );
    const rhythm = (bar: PassageBar): string => (bar.isEnding ? held('x', bar) : random.pick(rhythms));
    return {
      drums: drums(passage, beat, { velocity: 56 + louder, fills: FILLS, fillStep: 0.25 }),
      bass: bassLine(passage, line, { range: BASS_RANGE, velocity: 76 + louder }),
      chords: comping(passage, rhythm, { range: PIANO_RANGE, isRich: true, velocity: 56 + louder }),
    };
  },
};
