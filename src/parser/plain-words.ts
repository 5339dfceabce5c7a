import type { Span } from '../diagnostics/diagnostic.js';
import { LIMITS } from '../diagnostics/limits.js';
import { isSpace, skip } from '../lexer/characters.js';
import type { Scope } from '../notes/scope.js';
import { rewritten } from '../syntax/append.js';
import type { ReadWord } from '../syntax/parse-word.js';
import type { Join, List, Statement, Value } from '../syntax/tree.js';
import { codesOf, type WordCache } from '../syntax/word-cache.js';
import { type Block, fixedNote, type Source } from './block.js';
import { countEvents } from './event-count.js';

/** A note or a bar line that is a whole word. */
interface Part {
  readonly statement: Statement;
  readonly length: number;
  readonly eventCount: number;
  /** Whether its numbers but velocities come to one digit at most, as in `C5qa90`, so that each digit can have a step of its own. */
  readonly isFixed: boolean;
  /** Where that digit is, or -1. */
  readonly digitAt: number;
  /** The indexes of its steps in the source, by join and digit; -1 until one is needed. */
  readonly steps: Int32Array;
}

const JOINS: readonly Join[] = ['first', 'harmonic', 'melodic'];
const ZERO = 48;
const SPACE = 32;
const PLUS = 43;
const UNDERSCORE = 95;
/** What is worth giving to the grammar as a part. It alone decides whether it is one. */
const LIKE_A_PART = /(?=[a-gmr\d[])(?:[a-z\d#'^%<>./*-]|:[a-z\d/.>^-]|\[[\w-]{1,40}\]){1,40}|\|/iy;

/**
 * Reads the words that most music is made of: bar lines, notes, and notes joined as in `C+E_G`. It takes those a note
 * at a time, as the cache will know each note though the word is new. Any other word is left to its caller.
 */
export class PlainWords {
  private readonly codes: Uint8Array;
  private readonly byNode: (Part | undefined)[] = [];
  private readonly byWord = new Map<ReadWord, Part | undefined>();
  /** Where the text is taken to end, while the start of a word is read. */
  private cut = Infinity;

  constructor(
    private readonly source: Source,
    private readonly words: WordCache,
    private readonly scope: Scope,
  ) {
    this.codes = codesOf(source.text);
  }

  /** Adds the plain words that start from `start` and before `limit`, and returns where the last ends. */
  read(start: number, limit: number, block: Block): number {
    const { codes } = this;
    let end = start;
    for (let at = start; at < limit; at++) {
      if (isSpace(codes[at] ?? 0)) continue;
      const { size, eventCount } = block;
      at = this.readWord(at, block);
      if (at < 0) {
        block.cutBackTo(size, eventCount);
        break;
      }
      end = at;
    }
    return end;
  }

  /** Adds the start of a word, up to `end`, if that is plain, and says whether it was. */
  readStart(start: number, end: number, block: Block): boolean {
    const { codes } = this;
    const [{ size, eventCount }, next = 0] = [block, codes[end]];
    codes[(this.cut = end)] = SPACE;
    const isPlain = this.readWord(start, block) === end;
    [codes[end], this.cut] = [next, Infinity];
    if (!isPlain) block.cutBackTo(size, eventCount);
    return isPlain;
  }

  /** Returns where the word ends, or -1 if it is not plain or passes a limit. */
  private readWord(start: number, block: Block): number {
    const { codes } = this;
    for (let at = start, join = 0; ; at++) {
      const node = this.words.follow(codes, at);
      let part = node < this.byNode.length ? this.byNode[node] : undefined;
      if (part === undefined || !endsPart(codes[at + part.length] ?? 0)) part = this.learn(at);
      if (part === undefined || block.eventCount + part.eventCount > LIMITS.events) return -1;
      const slot = 10 * join + (part.digitAt < 0 ? 0 : (codes[at + part.digitAt] ?? 0) - ZERO);
      const step = part.steps[slot] ?? -1;
      block.addKnown(step < 0 ? (part.steps[slot] = this.addStep(part, join)) : step, at, part.eventCount);
      at += part.length;
      const next = codes[at] ?? 0;
      if (at - start > LIMITS.wordLength) return -1;
      if ((join > 0 || next > SPACE) && part.statement.kind === 'bar') return -1;
      if (next <= SPACE) return at;
      join = next === PLUS ? 1 : 2;
    }
  }

  private learn(start: number): Part | undefined {
    const { words, codes } = this;
    const end = words.isFull ? start : Math.min(this.cut, skip(LIKE_A_PART, this.source.text, start));
    const word = end > start && endsPart(codes[end] ?? 0) ? words.read(this.source.text, start, end) : undefined;
    if (!word?.readable) return undefined;
    const part = this.byWord.get(word) ?? this.partOf(word, this.source.text.slice(start, end));
    this.byWord.set(word, part);
    const node = words.follow(codes, start);
    // V8 would turn an array with a long gap into a dictionary.
    while (this.byNode.length <= node) this.byNode.push(undefined);
    if (words.wordAt(node) === word) this.byNode[node] = part;
    return part;
  }

  private partOf({ statements: [statement], numerals }: ReadWord, text: string): Part | undefined {
    const { length } = text;
    if (statement?.start !== 0 || statement.end < length || !['note', 'bar'].includes(statement.kind)) return undefined;
    const velocities = statement.kind === 'note' ? [...statement.timing.attacks, ...statement.timing.decays] : [];
    const isVelocity = ({ start, end }: Span): boolean =>
      velocities.some((velocity) => 'start' in velocity && velocity.start === start) &&
      /^\d+$/.test(text.slice(start, end));
    const others = numerals.filter((numeral) => !isVelocity(numeral));
    const isFixed = others.reduce((digits, { start, end }) => digits + end - start, 0) <= 1;
    const digitAt = (isFixed ? others[0]?.start : undefined) ?? -1;
    const steps = new Int32Array(10 * JOINS.length).fill(-1);
    return { statement, length, eventCount: countEvents(statement, this.scope), isFixed, digitAt, steps };
  }

  private addStep({ statement, isFixed }: Part, join: number): number {
    const { steps } = this.source;
    if (statement.kind !== 'note') return steps.push(statement) - 1;
    const syntax = rewritten(statement, statement.modifiers, statement.timing, JOINS[join]);
    const { attacks, decays } = syntax.timing;
    return steps.push(isFixed ? fixedNote(syntax, digitsAt(attacks), digitsAt(decays)) : syntax) - 1;
  }
}

function digitsAt([value]: List<Value>): number {
  return value === undefined || 'items' in value || value.name !== undefined ? 0 : value.start;
}

function endsPart(code: number): boolean {
  return isSpace(code) || code === PLUS || code === UNDERSCORE;
}
