import type { Span } from '../diagnostics/diagnostic.js';
import { LONGEST_LIST } from '../syntax/suffixes.js';
import type { Suffixes, Join, NoteSyntax, Statement } from '../syntax/tree.js';
import { markText } from '../theory/marks.js';
import { fixedNote, type Source, type Step } from './block.js';

/**
 * The keys' characters are a measure of the memory that their statements take. There is room for so many, and for a share
 * of the text so far, so that words which never recur cannot take all the room for good.
 */
const [FIRST_ROOM, SHARE_OF_TEXT] = [300_000, 0.02];
/** A note that is farther from any of its suffix or its chord becomes a `Copy`. Nearer ones still place a fault there. */
const FARTHEST = 200;
/** In a note's key, instead of such a distance. */
const FAR = '~';
const JOIN_SIGNS: Record<Join, string> = { first: 'f ', harmonic: 'h ', melodic: 'm ' };

/** A step of the source, and the offset from which its spans count where it stands for a statement. */
export interface SharedStep {
  readonly index: number;
  readonly offset: number;
}

/** A part of a word that a statement outside it depends on: its chord, or its brackets' suffixes. */
interface OtherPart {
  readonly span: Span;
  /** A short one, which all such parts with the same text have. */
  readonly name: string;
  /** Of all its texts together. */
  readonly length: number;
  readonly hasNumber: boolean;
  /** From its start to its end, which may be in the suffix of an outer bracket. */
  readonly reach: number;
}

/**
 * Keeps one step for all the statements of a text that say the same. Words that are too many to keep are mostly made of
 * few different statements, and so need not be parsed again when they are played.
 */
export class SharedSteps {
  private readonly indexes = new Map<string, number>();
  private readonly names = new Map<string, string>();
  private partCount = 0;
  private characters = 0;
  /** The last statement's, as the next in its word will mostly have the same. Suffixes are by their depth. */
  private readonly suffixes: OtherPart[] = [];
  private chord: OtherPart | undefined;
  private wordStart = -1;

  constructor(private readonly source: Source) {}

  /** For a statement of the word at `offset`; undefined if it is new, and there is no room for more. */
  stepFor(statement: Statement, offset: number): SharedStep | undefined {
    const { steps } = this.source;
    if (offset !== this.wordStart) {
      // Words that differ only in their digits have the same tree.
      this.suffixes.length = 0;
      this.chord = undefined;
    }
    this.wordStart = offset;
    const key = this.keyOf(statement);
    let index = this.indexes.get(key);
    if (index === undefined) {
      if (!this.takeRoomFor(key)) return undefined;
      const { start, end } = statement;
      const step = statement.kind === 'note' ? fixedNote(statement) : statement;
      const isFar = 'join' in statement && key.includes(FAR);
      index = steps.push(isFar ? { kind: 'copy', start, end, step, firstOffset: offset } : step) - 1;
      this.indexes.set(key, index);
    }
    return { index, offset: offset + statement.start - (steps[index] as Step).start };
  }

  private takeRoomFor({ length }: string): boolean {
    const fits = this.characters + length <= FIRST_ROOM + SHARE_OF_TEXT * this.wordStart;
    if (fits) this.characters += length;
    return fits;
  }

  /** Its own text, and all that it has from the rest of its word. */
  private keyOf(statement: Statement): string {
    const own = this.textOf(statement);
    if (statement.kind !== 'note' && statement.kind !== 'chordTone' && statement.kind !== 'spliced') return own;
    let key = JOIN_SIGNS[statement.join] + own;
    for (const mark of statement.marks) key += ' ' + markText(mark);
    if (statement.kind === 'chordTone') key += keyOfOther(this.chordPart(statement.chord), statement);
    const suffixes = statement.kind === 'spliced' ? statement.suffixes : statement.timing.suffixes;
    return suffixes === undefined ? key : key + keyOfOther(this.suffixesPart(suffixes), statement);
  }

  private chordPart(chord: NoteSyntax): OtherPart {
    return this.chord?.span === chord ? this.chord : (this.chord = this.newPart(chord));
  }

  private suffixesPart({ span, outer, depth }: Suffixes): OtherPart {
    const last = this.suffixes[depth];
    return last?.span === span ? last : (this.suffixes[depth] = this.newPart(span, outer && this.suffixesPart(outer)));
  }

  private newPart(span: Span, outer?: OtherPart): OtherPart {
    const text = this.textOf(span);
    const distance = outer === undefined ? 0 : outer.span.start - span.start;
    const key = outer === undefined ? text : `${outer.name} ${distance > FARTHEST ? FAR : distance} ${text}`;
    let name = this.names.get(key);
    if (name === undefined) {
      name = `)${this.partCount++}`;
      if (this.takeRoomFor(key)) this.names.set(key, name);
    }
    return {
      span,
      name,
      length: text.length + (outer?.length ?? 0),
      hasNumber: /[\d[]/.test(text) || outer?.hasNumber === true,
      reach: Math.max(text.length, distance + (outer?.reach ?? 0)),
    };
  }

  private textOf({ start, end }: Span): string {
    return this.source.text.slice(this.wordStart + start, this.wordStart + end);
  }
}

/**
 * Numbers, and the suffix of a spliced note, are read from the text when they are played, so their distance counts.
 * So does that of a long part, which is worked out once for each place.
 */
function keyOfOther({ span, name, length, hasNumber, reach }: OtherPart, statement: Statement): string {
  if (!hasNumber && length <= LONGEST_LIST && statement.kind !== 'spliced') return name;
  const distance = span.start - statement.start;
  return `${name} ${Math.abs(distance) + reach > FARTHEST ? FAR : distance}`;
}
