/** The degrees of the usual scales. */
export const SCALES = {
  major: '1 2 3 4 5 6 7',
  minor: '1 2 b3 4 5 b6 b7',
  harmonic_minor: '1 2 b3 4 5 b6 7',
  melodic_minor: '1 2 b3 4 5 6 7',
  dorian: '1 2 b3 4 5 6 b7',
  phrygian: '1 b2 b3 4 5 b6 b7',
  lydian: '1 2 3 #4 5 6 7',
  mixolydian: '1 2 3 4 5 6 b7',
  locrian: '1 b2 b3 4 b5 b6 b7',
  major_pentatonic: '1 2 3 5 6',
  minor_pentatonic: '1 b3 4 5 b7',
  blues: '1 b3 4 b5 5 b7',
  whole_tone: '1 2 3 #4 #5 b7',
  chromatic: '1 b2 2 b3 3 4 #4 5 b6 6 b7 7',
} as const;

export type ScaleName = keyof typeof SCALES;
