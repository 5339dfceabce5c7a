import { bassLine, type Beat, comping, drums, type PassageBar, type Style } from '../kit.js';
import { BASS_RANGE, byVariation, feelOf, GUITAR_RANGE, held, lastBeat, PARAMETERS } from './common.js';

/** In sixteenths. */
export const BACKBEAT_FILLS: readonly Beat[] = [
  { ACOUSTIC_SNARE: 'Xxxx ....', HIGH_TOM: '.... xx..', LOW_FLOOR_TOM: '.... ..xx' },
  { ACOUSTIC_SNARE: 'X.xx ....', HI_MID_TOM: '.... x.x.', LOW_TOM: '.... ...x', BASS_DRUM: '.x.. .x..' },
  { ACOUSTIC_SNARE: 'xoxX' },
];

export const rock: Style = {
  name: 'rock',
  description: 'a backbeat and driving eighths; variation 2 lets the chords ring, and 3 is in half time',
  meter: '4/4',
  tempo: 120,
  feel: 'straight',
  voices: {
    drums: { instrument: 'drums' },
    bass: { instrument: 'Electric_Bass_Pick', range: BASS_RANGE },
    chords: { instrument: 'Electric_Clean_Guitar', range: GUITAR_RANGE },
  },
  parameters: PARAMETERS,
  generate(passage) {
    const { random } = passage;
    const { intensity, variation, louder } = feelOf(passage);
    const cymbal = intensity >= 5 ? 'OPEN_HI_HAT' : intensity === 4 ? 'RIDE_CYMBAL_1' : 'CLOSED_HI_HAT';
    const beat = (bar: PassageBar): Beat =>
      bar.isEnding
        ? lastBeat({ CRASH_CYMBAL_1: 'X', BASS_DRUM: 'X', ACOUSTIC_SNARE: 'X' }, bar)
        : {
            [cymbal]: intensity === 1 ? 'x.' : 'xo',
            ACOUSTIC_SNARE: variation === 3 ? '.... X...' : '..X.',
            BASS_DRUM: random.pick(
              variation === 3
                ? ['x... ....', 'x..x ....', 'x... ...x']
                : ['x... xx..', 'x... x...', 'x..x x...', 'x..x .x..'],
            ),
          };
    const lines = byVariation(
      passage,
      ['1111 1111', '1111 1111', '1111 115a'],
      ['1--1 1---', '1--1 1-5a'],
      ['1--- --1-', '1--1 ---a'],
    );
    const rhythms = byVariation(
      passage,
      ['X-xx .xXx', 'X-x- Xx.x', 'Xxx Xxx Xx'],
      ['X--- ----', 'X--X ----'],
      ['X--- --x-', 'X--x ----'],
    );
    return {
      drums: drums(passage, beat, { velocity: 80 + louder, fills: BACKBEAT_FILLS, fillStep: 0.25 }),
      bass: bassLine(passage, (bar) => (bar.isEnding ? held('1', bar) : random.pick(lines)), {
        range: BASS_RANGE,
        velocity: 86 + louder,
      }),
      chords: comping(passage, (bar) => (bar.isEnding ? held('X', bar) : random.pick(rhythms)), {
        range: GUITAR_RANGE,
        velocity: 64 + louder,
      }),
    };
  },
};
