import type { Span } from '../diagnostics/diagnostic.js';
import type { Endings, Statement } from '../syntax/tree.js';
import { markText } from '../theory/marks.js';
import type { Source, Step } from './block.js';

/** The keys' characters, as a measure of the memory that their statements take. */
const MOST_CHARACTERS = 400_000;

/** A step of the source, and the offset from which its spans count where it stands for a statement. */
export interface SharedStep {
  readonly index: number;
  readonly offset: number;
}

/** A part of a word that a statement outside it depends on: its chord, or its brackets' endings. */
interface OtherPart {
  /** A short one, which all such parts with the same text have. */
  readonly name: string;
  readonly start: number;
  readonly hasNumber: boolean;
}

/**
 * Keeps one step for all the statements of a text that say the same. Words that are too many to keep are mostly made of
 * few different statements, and so need not be parsed again when they are played.
 */
export class SharedSteps {
  private readonly indexes = new Map<string, number>();
  private readonly names = new Map<string, string>();
  private characters = 0;
  private last: { readonly endings: Endings; readonly part: OtherPart } | undefined;

  constructor(private readonly source: Source) {}

  /** For a statement of the word at `offset`; undefined if it is new, and there is no room for more. */
  stepFor(statement: Statement, offset: number): SharedStep | undefined {
    const { steps } = this.source;
    const key = this.keyOf(statement, offset);
    let index = this.indexes.get(key);
    if (index === undefined) {
      if ((this.characters += key.length) > MOST_CHARACTERS) return undefined;
      this.indexes.set(key, (index = steps.push(statement) - 1));
    }
    return { index, offset: offset + statement.start - (steps[index] as Step).start };
  }

  /** Its own text, and all that it has from the rest of its word. */
  private keyOf(statement: Statement, offset: number): string {
    const own = this.source.text.slice(offset + statement.start, offset + statement.end);
    if (statement.kind !== 'note' && statement.kind !== 'chordTone' && statement.kind !== 'spliced') return own;
    let key = statement.join.charAt(0) + ' ' + own;
    for (const mark of statement.marks) key += ' ' + markText(mark);
    if (statement.kind === 'chordTone')
      key += this.keyOfOther(this.partOf(statement.chord, undefined, offset), statement);
    const endings = statement.kind === 'spliced' ? statement.endings : statement.timing.endings;
    return endings === undefined ? key : key + this.keyOfOther(this.endingsPart(endings, offset), statement);
  }

  /** Numbers, and the ending of a spliced note, are read from the text when they are played, so their distance counts. */
  private keyOfOther({ name, start, hasNumber }: OtherPart, statement: Statement): string {
    return hasNumber || statement.kind === 'spliced' ? `${name} ${start - statement.start}` : name;
  }

  /** The notes of a bracket have the same endings, one after another. */
  private endingsPart(endings: Endings, offset: number): OtherPart {
    if (this.last?.endings !== endings) {
      const earlier = endings.earlier && this.endingsPart(endings.earlier, offset);
      this.last = { endings, part: this.partOf(endings.span, earlier, offset) };
    }
    return this.last.part;
  }

  private partOf({ start, end }: Span, earlier: OtherPart | undefined, offset: number): OtherPart {
    const text = this.source.text.slice(offset + start, offset + end);
    const key = earlier === undefined ? text : `${earlier.name} ${start - earlier.start} ${text}`;
    let name = this.names.get(key);
    if (name === undefined) {
      name = `)${this.names.size}`;
      if ((this.characters += key.length) <= MOST_CHARACTERS) this.names.set(key, name);
    }
    return { name, start, hasNumber: /[\d[]/.test(text) || earlier?.hasNumber === true };
  }
}
