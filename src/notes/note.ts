import { JjzError, type Span } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/text.js';
import { DRUMS } from '../theory/drums.js';
import { frequencyOf, pitchText, WHEEL_STEPS_PER_SEMITONE } from '../theory/pitch.js';
import { durationText, QUARTER, toUnits, WHOLE } from '../theory/time.js';
import { copyOf, DEFAULT_VELOCITY, type NoteData, plainNote, plainRest } from './note-data.js';
import { readLength, readNote } from './read.js';

/**
 * A note or a rest. Durations are in whole notes, and `C5` is note 60.
 * @example new Note('F#4q.a90').getValue() // 54
 */
export class Note {
  /** @internal */
  readonly data: NoteData;

  /** From Staccato, or as a copy of another note. */
  constructor(note: string | Note);
  /** From a MIDI note number. */
  constructor(value: number, duration?: number);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- only this one is left out of the types
  constructor(data: NoteData);
  constructor(note: string | number | Note | NoteData, duration?: number) {
    if (typeof note === 'string') this.data = readSingleNote(note);
    else if (typeof note === 'number') this.data = plainNote(sevenBits('note', note));
    else this.data = note instanceof Note ? copyOf(note.data) : note;
    if (duration !== undefined) this.setDuration(duration);
  }

  static createRest(duration: number): Note {
    return new Note(plainRest(QUARTER)).setDuration(duration);
  }

  /** The MIDI note number; 0 for a rest. */
  getValue(): number {
    return this.data.value;
  }

  setValue(value: number): this {
    if (value !== this.data.value) this.data.spelling = undefined;
    this.data.value = sevenBits('note', value);
    return this;
  }

  changeValue(semitones: number): this {
    return this.setValue(this.data.value + semitones);
  }

  getOctave(): number {
    return Math.floor(this.data.value / 12);
  }

  /** Semitones above C, from 0 to 11. */
  getPositionInOctave(): number {
    return this.data.value % 12;
  }

  /** In hertz. For a note such as `m450`, the frequency that it is bent to. */
  getFrequency(): number {
    return frequencyOf(this.data.value + this.data.bend / WHEEL_STEPS_PER_SEMITONE);
  }

  getDuration(): number {
    return this.data.length / WHOLE;
  }

  /** @param duration whole notes, or Staccato such as `q.` */
  setDuration(duration: number | string): this {
    const length = typeof duration === 'string' ? readLength(duration) : toUnits(duration);
    if (length === undefined || !(length >= 1 && length < Infinity)) {
      throw new JjzError(`${quoted(String(duration))} is no duration: give a number above zero, or letters such as q.`);
    }
    this.data.length = length;
    this.data.hasOwnLength = true;
    return this;
  }

  isDurationExplicitlySet(): boolean {
    return this.data.hasOwnLength;
  }

  getOnVelocity(): number {
    return this.data.attack;
  }

  setOnVelocity(velocity: number): this {
    this.data.attack = sevenBits('attack', velocity);
    return this;
  }

  getOffVelocity(): number {
    return this.data.decay;
  }

  setOffVelocity(velocity: number): this {
    this.data.decay = sevenBits('decay', velocity);
    return this;
  }

  isRest(): boolean {
    return this.data.isRest;
  }

  /** Whether it was written as a drum's name. */
  isPercussionNote(): boolean {
    return this.data.isDrum;
  }

  isStartOfTie(): boolean {
    return this.data.startsTie;
  }

  setStartOfTie(startsTie: boolean): this {
    this.data.startsTie = startsTie;
    return this;
  }

  isEndOfTie(): boolean {
    return this.data.endsTie;
  }

  setEndOfTie(endsTie: boolean): this {
    this.data.endsTie = endsTie;
    return this;
  }

  /** Whether it starts a word. */
  isFirstNote(): boolean {
    return this.data.placement === 'first';
  }

  /** Whether it follows a `+`, or is an upper note of a chord. */
  isHarmonicNote(): boolean {
    return this.data.placement === 'harmonic' || this.data.placement === 'together';
  }

  /** Whether it follows a `_`. */
  isMelodicNote(): boolean {
    return this.data.placement === 'melodic';
  }

  /** Where a parser found it in the text. */
  getSource(): Span | undefined {
    const { start, end } = this.data;
    return start < 0 ? undefined : { start, end };
  }

  /** The pitch as Staccato, spelled as it was written: `Db5`. */
  toStringWithoutDuration(): string {
    const { isRest, isDrum, value, spelling, bend } = this.data;
    if (isRest) return 'R';
    if (bend !== 0) return `m${Number(this.getFrequency().toFixed(2))}`;
    const drum = isDrum ? DRUMS.nameOf(value) : undefined;
    return drum === undefined ? pitchText(value, spelling) : `[${drum}]`;
  }

  /** The duration, ties and velocities as Staccato: `q.-a90`. */
  getDecoratorString(): string {
    const { length, hasOwnLength, startsTie, endsTie, attack, decay } = this.data;
    const [duration = '', tuplet] = hasOwnLength || startsTie || endsTie ? durationText(length).split('*') : [];
    return (
      `${endsTie ? '-' : ''}${duration}${startsTie ? '-' : ''}${tuplet === undefined ? '' : `*${tuplet}`}` +
      `${attack === DEFAULT_VELOCITY ? '' : `a${attack}`}${decay === DEFAULT_VELOCITY ? '' : `d${decay}`}`
    );
  }

  toString(): string {
    return this.toStringWithoutDuration() + this.getDecoratorString();
  }
}

function readSingleNote(text: string): NoteData {
  const { note, voicing } = readNote(text);
  if (voicing !== undefined) throw new JjzError(`${quoted(text)} is a chord: use new Chord()`);
  return note;
}

/** A number from a program, checked to be one of the `count` from 0. */
export function inRange(noun: string, value: number, count: number): number {
  if (Number.isInteger(value) && value >= 0 && value < count) return value;
  throw new JjzError(`${noun} ${value} is out of range: it must be a whole number from 0 to ${count - 1}`);
}

export function sevenBits(noun: string, value: number): number {
  return inRange(noun, value, 128);
}
