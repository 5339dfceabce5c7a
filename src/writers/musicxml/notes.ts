import { drumNote, isOpenHiHat } from '../../notation/drum-kit.js';
import type { Item, LineInBar, Pitch, Syllable } from '../../notation/sheet.js';
import { alterationOf, letterOf, modulo } from '../../theory/pitch.js';
import { remembering } from '../plain-text.js';
import { element, escaped, typeName } from './xml.js';

const ACCIDENTALS = ['flat-flat', 'flat', 'natural', 'sharp', 'double-sharp'];
/** A percussion staff is read like one with a treble clef, whose middle line is B4. */
const MIDDLE_LINE = 4 * 7 + 6;

export interface StaffPlace {
  readonly partId: string;
  readonly isDrums: boolean;
  /** Undefined in a part with one staff. */
  readonly number: number | undefined;
  /** The number of its first line among the part's voices. */
  readonly firstVoice: number;
  /** Octaves by which it is written higher than it sounds. */
  readonly shift: number;
  readonly unitsPerDivision: number;
}

/** Writes the `<note>` elements of one staff. */
export class NoteWriter {
  private readonly staff: string;

  constructor(private readonly place: StaffPlace) {
    this.staff = place.number === undefined ? '' : element('staff', place.number);
  }

  private readonly pitch = remembering(({ value, spelling, octave }: Pitch): string => {
    if (this.place.isDrums) {
      const step = MIDDLE_LINE + drumNote(value).position;
      return element(
        'unpitched',
        element('display-step', 'CDEFGAB'.charAt(modulo(step, 7))) + element('display-octave', Math.floor(step / 7)),
      );
    }
    const alter = alterationOf(spelling) === 0 ? '' : element('alter', alterationOf(spelling));
    return element('pitch', element('step', letterOf(spelling)) + alter + element('octave', octave + this.place.shift));
  });

  measureRest(length: number): string {
    const duration = element('duration', length / this.place.unitsPerDivision);
    return `      <note><rest measure="yes"/>${duration}${element('voice', this.place.firstVoice)}${this.staff}</note>\n`;
  }

  /** The item at `index` of a line: a `<note>` for its rest, or for each of its pitches. */
  item({ line, stem, rank, items }: LineInBar, index: number): string {
    const item = items[index] as Item;
    const { value, tuplet, pitches } = item;
    const duration = `<duration>${item.length / this.place.unitsPerDivision}</duration>`;
    const shape = `<voice>${this.place.firstVoice + line}</voice><type>${typeName(value.halvings)}</type>${'<dot/>'.repeat(value.dots)}`;
    const ratio = tuplet
      ? element('time-modification', element('actual-notes', tuplet.notes) + element('normal-notes', tuplet.inTimeOf))
      : '';
    const bracket = tuplet ? bracketOf(items, index) : '';
    if (pitches.length === 0) {
      // The rests of an inner line would only clutter the staff.
      const hidden = rank > 0 && !tuplet ? ' print-object="no"' : '';
      return `      <note${hidden}><rest/>${duration}${shape}${ratio}${this.staff}${notations(bracket)}</note>\n`;
    }
    const ties = tieElements('tie', item);
    const tied = tieElements('tied', item);
    let notes = '';
    for (let at = 0; at < pitches.length; at++) {
      const pitch = pitches[at] as Pitch;
      const accidental = item.accidentals?.includes(pitch)
        ? `<accidental>${ACCIDENTALS[alterationOf(pitch.spelling) + 2] ?? ''}</accidental>`
        : '';
      const instrument = this.place.isDrums ? `<instrument id="${this.place.partId}-I${pitch.value}"/>` : '';
      const head = this.place.isDrums ? drumNote(pitch.value).head : 'normal';
      const look = (stem ? `<stem>${stem}</stem>` : '') + (head === 'normal' ? '' : element('notehead', head));
      const signs =
        this.place.isDrums && isOpenHiHat(pitch.value) ? `${tied}<technical><open-string/></technical>` : tied;
      const ending =
        at === 0
          ? beams(item) + notations(signs + bracket) + (item.lyrics?.map(lyric).join('') ?? '')
          : notations(signs);
      notes += `      <note>${at > 0 ? '<chord/>' : ''}${this.pitch(pitch)}${duration}${ties}${instrument}${shape}${accidental}${ratio}${look}${this.staff}${ending}</note>\n`;
    }
    return notes;
  }
}

function tieElements(name: string, { endsTie, startsTie }: Item): string {
  return (endsTie ? `<${name} type="stop"/>` : '') + (startsTie ? `<${name} type="start"/>` : '');
}

function bracketOf(items: readonly Item[], index: number): string {
  const tuplet = items[index]?.tuplet;
  return (
    (items[index - 1]?.tuplet === tuplet ? '' : '<tuplet type="start" bracket="yes"/>') +
    (items[index + 1]?.tuplet === tuplet ? '' : '<tuplet type="stop"/>')
  );
}

function notations(content: string): string {
  return content && `<notations>${content}</notations>`;
}

function beams(item: Item): string {
  return item.beams?.reduce((text, beam, level) => `${text}<beam number="${level + 1}">${beam}</beam>`, '') ?? '';
}

function lyric({ text, joinsPrevious, joinsNext }: Syllable, verse: number): string {
  const syllabic = joinsPrevious ? (joinsNext ? 'middle' : 'end') : joinsNext ? 'begin' : 'single';
  return element('lyric', element('syllabic', syllabic) + element('text', escaped(text)), `number="${verse + 1}"`);
}
