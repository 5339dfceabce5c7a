import { JjzError } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/text.js';
import { Chord } from '../notes/chord.js';
import { Note } from '../notes/note.js';
import { BUILT_IN_VOCABULARY, parseWord } from '../syntax/parse-word.js';
import { keyText, sharpsOfKey, tonicOfKey } from '../theory/keys.js';
import { fifthsForSemitones, spellingText } from '../theory/pitch.js';
import { Pattern, type PatternProducer } from './pattern.js';
import { Scale } from './scale.js';

/** Where a key's root lies if no octave is given, as a chord's does. */
const ROOT_OCTAVE = '4';

/**
 * A root and a scale.
 * @example new Key('Ebmaj').getKeySignature() // 'Ebmaj'
 */
export class Key implements PatternProducer {
  private readonly root: Note;
  private readonly scale: Scale;

  /** From what may follow `KEY:`, with an octave if wanted, as in `Eb3min`; or from a chord; or as a copy. */
  constructor(key: string | Chord | Key);
  constructor(root: Note | string, scale: Scale);
  constructor(key: string | Chord | Key | Note, scale?: Scale) {
    if (key instanceof Key) [this.root, this.scale] = [key.getRoot(), key.scale];
    else if (key instanceof Chord) {
      const indicator = new Scale(key.voicing.intervals.map(({ name }) => name).join(' ')).getMajorOrMinorIndicator();
      [this.root, this.scale] = [new Note(key.getRoot()), indicator < 0 ? Scale.MINOR : Scale.MAJOR];
    } else if (key instanceof Note || scale !== undefined)
      [this.root, this.scale] = [new Note(key), scale ?? Scale.MAJOR];
    else {
      const word = parseWord(`KEY:${key.trim().replace(/^key:/i, '')}`, BUILT_IN_VOCABULARY);
      const [written, more] = word.readable ? word.statements : [];
      if (written?.kind !== 'key' || more !== undefined)
        throw new JjzError(`${quoted(key)} is no key: write one such as C, Ebmaj or F#min`);
      this.root = new Note(
        spellingText(tonicOfKey(written.sharps, written.minor)) + (/\d+/.exec(key)?.[0] ?? ROOT_OCTAVE),
      );
      this.scale = written.minor ? Scale.MINOR : Scale.MAJOR;
    }
  }

  static get DEFAULT_KEY(): Key {
    return new Key('Cmaj');
  }

  getRoot(): Note {
    return new Note(this.root);
  }

  getScale(): Scale {
    return this.scale;
  }

  getKeySignature(): string {
    return keyText(this.sharps, this.scale.getMajorOrMinorIndicator() < 0);
  }

  /** @internal */
  get sharps(): number {
    const { spelling, value } = this.root.data;
    return sharpsOfKey(spelling ?? fifthsForSemitones(value), this.scale.getMajorOrMinorIndicator() < 0);
  }

  /** The word that sets it: `KEY:Ebmaj`. */
  getPattern(): Pattern {
    return new Pattern(`KEY:${this.getKeySignature()}`);
  }

  toString(): string {
    return this.getKeySignature();
  }
}
