import { bassLine, type Beat, comping, drums, type PassageBar, type Style, walkingBass } from '../kit.js';
import { BASS_RANGE, feelOf, held, lastBeat, PARAMETERS, PIANO_RANGE } from './common.js';

const RIDES = ['x.Xo x.Xo', 'x.Xo x.Xo', 'x.Xo x.Xo', 'x.X. x.Xo', 'x.Xo x.X.', 'xoX. x.Xo'];
const SNARE_COMMENTS = ['...o ....', '.... ...o', '.o.. ....', '.... .o..', '...o ..o.'];
const CALM = ['x--x ....', 'x--- .x..', 'x..x ----', '.x-- ....', 'x--- --x.', '..x- -x..'];
const BUSY = ['x-.x ..x-', '.x.. x-.X', 'X..x --.x', '.x-. .x-.', 'x.x- -X..'];
/** In triplets. */
export const JAZZ_FILLS: readonly Beat[] = [
  { ACOUSTIC_SNARE: 'x.o xo.', LOW_TOM: '... ..x', PEDAL_HI_HAT: '... x..' },
  { ACOUSTIC_SNARE: 'xoo ...', HIGH_TOM: '... xo.', LOW_FLOOR_TOM: '... ..x' },
  { ACOUSTIC_SNARE: '..x x.X', BASS_DRUM: 'x.. ...' },
];

export const swing: Style = {
  name: 'swing',
  description: 'walking bass, ride and piano; variation 2 is in two, and 3 has a chord on every beat',
  meter: '4/4',
  tempo: 140,
  feel: 'swing',
  voices: {
    drums: { instrument: 'drums' },
    bass: { instrument: 'Acoustic_Bass', range: BASS_RANGE },
    chords: { instrument: 'Piano', range: PIANO_RANGE },
  },
  parameters: PARAMETERS,
  generate(passage) {
    const { random } = passage;
    const { intensity, variation, louder } = feelOf(passage);
    const beat = (bar: PassageBar): Beat =>
      bar.isEnding
        ? lastBeat({ CRASH_CYMBAL_1: 'x', BASS_DRUM: 'x' }, bar)
        : {
            RIDE_CYMBAL_1: random.pick(RIDES),
            PEDAL_HI_HAT: '..x.',
            ACOUSTIC_SNARE: random.chance(0.18 * (intensity - 1)) ? random.pick(SNARE_COMMENTS) : '',
            BASS_DRUM: intensity >= 4 ? 'o.' : '',
          };
    const inTwo = (bar: PassageBar): string =>
      bar.isEnding ? held('1', bar) : random.pick(['1--- 5---', '1--- a---', '1--- 5-a-']);
    const rhythm = (bar: PassageBar): string => {
      if (bar.isEnding) return held('X', bar);
      return variation === 3 ? 'x.X.' : random.pick(random.chance(0.22 * (intensity - 1)) ? BUSY : CALM);
    };
    const bass = { range: BASS_RANGE, velocity: 86 + louder };
    return {
      drums: drums(passage, beat, { velocity: 64 + louder, fills: JAZZ_FILLS, fillStep: 1 / 3 }),
      bass: variation === 2 ? bassLine(passage, inTwo, bass) : walkingBass(passage, bass),
      chords: comping(passage, rhythm, { range: PIANO_RANGE, isRich: true, velocity: 60 + louder }),
    };
  },
};
