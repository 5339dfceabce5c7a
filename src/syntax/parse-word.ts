import { type IToken, tokenMatcher } from 'chevrotain';
import type { Span } from '../diagnostics/diagnostic.js';
import { tokenize } from '../lexer/tokenize.js';
import { Numeral } from '../lexer/tokens.js';
import { Vocabulary } from '../lexer/vocabulary.js';
import { StaccatoGrammar } from './grammar.js';
import { numeralOf } from './images.js';
import type { NoteSyntax, Statement } from './tree.js';

export interface ReadWord {
  readonly readable: true;
  readonly statements: readonly Statement[];
  /** Where its numbers are. With other digits there, the word has the same statements. */
  readonly numerals: readonly Span[];
  /** How many tokens it has, as a measure of the memory that its statements take. */
  readonly tokens: number;
}

export interface UnreadWord {
  readonly readable: false;
  /** The offset at which the grammar could not go on. */
  readonly stuckAt: number;
  /** The offsets up to there at which tokens start, and the word might be cut, last first. */
  readonly cuts: readonly number[];
  /** The grammar's rules that were open, outermost first. */
  readonly rules: readonly string[];
}

export const BUILT_IN_VOCABULARY = new Vocabulary();

const MOST_CUTS = 12;

let shared: StaccatoGrammar | undefined;

/** It holds nothing between calls, and is costly to build, so all parsers share one, and other sources need none. */
function sharedGrammar(): StaccatoGrammar {
  return (shared ??= new StaccatoGrammar());
}

export function parseWord(word: string, vocabulary: Vocabulary): ReadWord | UnreadWord {
  const grammar = sharedGrammar();
  const tokens = tokenize(word, vocabulary);
  const statements = grammar.read(tokens);
  const [error] = grammar.errors;
  if (error === undefined)
    return { readable: true, statements, numerals: tokens.filter(isNumeral).map(numeralOf), tokens: tokens.length };
  const stuckAt = Number.isNaN(error.token.startOffset) ? word.length : error.token.startOffset;
  const cuts = tokens.map(({ startOffset }) => startOffset).filter((offset) => offset > 0 && offset <= stuckAt);
  return { readable: false, stuckAt, cuts: cuts.slice(-MOST_CUTS).reverse(), rules: error.context.ruleStack };
}

function isNumeral(token: IToken): boolean {
  return tokenMatcher(token, Numeral);
}

/** The text as one note, rest or chord, if that is all it is. */
export function parseNote(text: string, vocabulary: Vocabulary): NoteSyntax | undefined {
  const grammar = sharedGrammar();
  grammar.input = tokenize(text, vocabulary);
  const note = grammar.note();
  return grammar.errors.length === 0 ? note : undefined;
}

/** The length of the longest start of a bad word that can be read. */
export function readableLength(word: string, { cuts }: UnreadWord, vocabulary: Vocabulary): number {
  return cuts.find((cut) => parseWord(word.slice(0, cut), vocabulary).readable) ?? 0;
}
