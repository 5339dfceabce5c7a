import { JjzError } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/text.js';
import { spellingText } from '../theory/pitch.js';
import { copyOf, type Voicing } from './note-data.js';
import { Note } from './note.js';
import { readNote } from './read.js';
import { tonesOf } from './voicing.js';

/**
 * A named chord. Its root carries the duration, ties and velocities of all its notes.
 * @example new Chord('C5maj^').getNotes().join(' ') // 'E5 G5 C6'
 */
export class Chord {
  private readonly root: Note;
  /** @internal */
  readonly voicing: Voicing;

  /** From Staccato, or as a copy of another chord. */
  constructor(chord: string | Chord);
  /** @internal */
  constructor(root: Note, voicing: Voicing);
  constructor(chord: string | Chord | Note, voicing?: Voicing) {
    const { note, voicing: found } =
      typeof chord === 'string'
        ? readNote(chord)
        : chord instanceof Chord
          ? { note: copyOf(chord.root.data), voicing: chord.voicing }
          : { note: chord.data, voicing };
    if (found === undefined) throw new JjzError(`${quoted(String(chord))} names no chord: write one such as Cmaj7`);
    this.root = new Note(note);
    this.voicing = found;
  }

  getRoot(): Note {
    return this.root;
  }

  /** The chord's name in capitals: `MAJ7`. */
  getChordType(): string {
    return this.voicing.name;
  }

  /** How many of its low notes are raised. */
  getInversion(): number {
    return this.voicing.inversion;
  }

  /** The notes that sound, lowest first, spelled from the root. */
  getNotes(): Note[] {
    return tonesOf(this.root.data, this.voicing).map((tone) => new Note(tone));
  }

  toString(): string {
    const { name, inversion, bassIsNamed } = this.voicing;
    const bass = bassIsNamed ? this.getNotes()[0]?.data.spelling : undefined;
    const inverted = bass === undefined ? '^'.repeat(inversion) : `^${spellingText(bass)}`;
    const decorators = this.root.getDecoratorString();
    return this.root.toStringWithoutDuration() + name + inverted + decorators;
  }
}
