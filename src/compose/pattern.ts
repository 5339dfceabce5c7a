import { JjzError } from '../diagnostics/diagnostic.js';
import { grouped, LIMITS } from '../diagnostics/limits.js';
import { endsInComment } from '../lexer/characters.js';
import type { ParserListener } from '../listeners/parser-listener.js';
import type { Chord } from '../notes/chord.js';
import type { Note } from '../notes/note.js';
import { inRange } from '../notes/ranges.js';
import { StaccatoParser } from '../parser/staccato-parser.js';
import { LAYERS, VOICES } from '../score/event-table.js';
import { Score } from '../score/score.js';
import { INSTRUMENTS } from '../theory/instruments.js';
import { toStaccato } from '../writers/staccato/document.js';
import { writtenWords } from '../written/words.js';
import { instrumentNumber, requireWhole, tempoNumber } from './arguments.js';
import { atomized } from './atoms.js';
import { TieMeasurer } from './tied-notes.js';
import { decorated, Token, typeOf, withWords } from './tokens.js';

export interface PatternProducer {
  getPattern(): Pattern;
}

/** What a pattern can be made of. */
export type Producer = string | PatternProducer | Score;

/**
 * A piece of Staccato that can be built up. Its methods change it, and return it.
 * @example new Pattern('C D').add('E', 3).setInstrument('Flute')
 */
export class Pattern implements PatternProducer {
  private music: Passage = EMPTY;
  private opening: Partial<Record<'tempo' | 'voice' | 'layer' | 'instrument', string>> = {};

  constructor(...producers: Producer[]) {
    this.add(...producers);
  }

  add(producer: Producer, repetitions: number): this;
  add(...producers: Producer[]): this;
  add(...parts: (Producer | number)[]): this {
    const [first, times] = parts;
    const added = typeof times === 'number' ? [repeated(passageOf(first), times)] : parts.map(passageOf);
    this.music = added.reduce(joined, this.music);
    return this;
  }

  /** Puts the producers at the start, in their order. */
  prepend(...producers: Producer[]): this {
    this.music = [...producers.map(passageOf), this.music].reduce(joined, EMPTY);
    return this;
  }

  /** Removes the music. A tempo, voice, layer or instrument that was set stays. */
  clear(): this {
    this.music = EMPTY;
    return this;
  }

  repeat(times: number): this {
    this.music = repeated(this.music, times);
    return this;
  }

  setTempo(tempo: number | string): this {
    this.opening.tempo = `T${tempoNumber(tempo)}`;
    return this;
  }

  setVoice(voice: number): this {
    this.opening.voice = `V${inRange('voice', voice, VOICES)}`;
    return this;
  }

  setLayer(layer: number): this {
    this.opening.layer = `L${inRange('layer', layer, LAYERS)}`;
    return this;
  }

  setInstrument(instrument: number | string): this {
    this.opening.instrument = `I[${INSTRUMENTS.nameOf(instrumentNumber(instrument)) ?? instrument}]`;
    return this;
  }

  /** Writes the decorators, in turn, after the words that are notes: `q i` makes `Aq Bi Cq` of `A B C`. */
  addToEachNoteToken(decorators: string): this {
    const endings = decorators.trim().split(/\s+/);
    let count = 0;
    const text = withWords(this.music.text, (word) =>
      typeOf(word) === 'NOTE' ? decorated(word.text, endings[count++ % endings.length] ?? '') : word.text,
    );
    this.music = passageOf(text);
    return this;
  }

  /** Makes each word of notes an atom that says its own voice, layer and instrument: `&V1,L0,I40,C`. */
  atomize(): this {
    const { tempo, ...others } = this.opening;
    this.music = passageOf(atomized([others.voice, others.layer, others.instrument, this.music.text].join(' ')));
    this.opening = { tempo };
    return this;
  }

  getPattern(): this {
    return this;
  }

  getTokens(): Token[] {
    const words = [...writtenWords(withWords(this.toString(), ({ text }) => text))];
    return words.map((word) => new Token(new Pattern(word.text), typeOf(word)));
  }

  /** Its notes, rests and chords as they are played. Each knows its `getTiedDuration`. */
  getElements(): (Note | Chord)[] {
    const measurer = new TieMeasurer();
    this.measure(measurer);
    return measurer.elements;
  }

  /** Plays the pattern to a listener, which then holds the result. The pattern stays as it is. */
  transform(listener: Partial<ParserListener>): this {
    new StaccatoParser().addParserListener(listener).parse(this);
    return this;
  }

  /** The same as `transform`, for listeners that count. */
  measure(listener: Partial<ParserListener>): this {
    return this.transform(listener);
  }

  toString(): string {
    const { tempo, voice, layer, instrument } = this.opening;
    return [tempo, voice, layer, instrument, this.music.text].filter(Boolean).join(' ');
  }
}

/** Text, with what must follow it before more can: a comment lasts to the end of its line. */
interface Passage {
  readonly text: string;
  readonly separator: ' ' | '\n';
}

const EMPTY: Passage = { text: '', separator: ' ' };

function passageOf(producer: Producer | number | undefined): Passage {
  const text = textOf(producer).trim();
  const lastLine = text.slice(Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + 1);
  return { text, separator: endsInComment(lastLine) ? '\n' : ' ' };
}

function textOf(producer: unknown): string {
  if (typeof producer === 'string') return producer;
  if (producer instanceof Score) return toStaccato(producer);
  if (typeof producer === 'object' && producer !== null && 'getPattern' in producer)
    return String((producer as PatternProducer).getPattern());
  throw new TypeError(
    `a pattern is made of Staccato, scores and things with a getPattern method, and not of ${String(producer)}`,
  );
}

function joined(first: Passage, second: Passage): Passage {
  if (first.text === '' || second.text === '') return first.text === '' ? second : first;
  return { text: first.text + first.separator + second.text, separator: second.separator };
}

function repeated({ text, separator }: Passage, times: number): Passage {
  if (requireWhole('a number of repetitions', times, 0) * text.length > LIMITS.sourceLength) {
    throw new JjzError(
      `so many repetitions pass the limit of ${grouped(LIMITS.sourceLength)} characters: write |: … :|x${times}`,
    );
  }
  return text === '' ? EMPTY : { text: (text + separator).repeat(times).trimEnd(), separator };
}
