import fc from 'fast-check';

const pitch = fc.constantFrom('C', 'c#', 'Eb4', 'fn', 'G6', '61', 'b', 'r', '[bass_drum]', 'm450', 'Dmin7^', 'cMAJ');
const duration = fc.constantFrom('', 'q', 'I.', 'w3', 'hq', 'i*', 's*5:4', '/0.2371', 'q0.95', 'q1.04', 'o', 'q*17:16');
const note = fc.tuple(pitch, duration, fc.constantFrom('', '', 'A90', 'a90d3', 'd0')).map((parts) => parts.join(''));
const notes = fc
  .array(fc.tuple(note, fc.constantFrom('+', '_')), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.flat().slice(0, -1).join(''));
const other = fc.constantFrom(
  ...'v0 V1 v9 l0 L1 i[flute] t90 tallegro key:g KEY:Ebmin time:3/4 TIME:5/8 | || |7 @0 @0.3 x7=9 :pw(9) +3 &v2,c'.split(
    ' ',
  ),
  ...["'la", "'(a (b) c)", "'a)", '#m', '#(x y)', ':con( 7 , 100 )', ':default(Attack = 70,decay=9)', ':transpose(1)'],
  ...[
    '|:c|d:|',
    '|: C |1. D :||2. E |',
    '|:C:|:D:|x3',
    '(c  e\n\tg)h',
    '$a=(c\n# x\n d) $a',
    'Ch- C-q',
    'c|60|d',
    "c|'la",
    ':trill(c)',
  ],
);
const gap = fc.constantFrom(' ', ' ', '  ', '\n', '\t', '\n\n\n   ', ' // a  (b \n', '\r\n# c\r\n', '\u00a0');

/** Staccato that has no error, written untidily. */
export const arbitraryMusic = fc
  .array(fc.tuple(fc.oneof(notes, notes, other), gap), { maxLength: 25 })
  .map((parts) => parts.flat().join(''));
