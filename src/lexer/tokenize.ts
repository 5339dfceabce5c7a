import { type IToken, Lexer, type TokenType } from 'chevrotain';
import { CARNATIC_MODES, CFUGUE_MODES } from './cfugue-tokens.js';
import { lendVocabulary, MODES, Name, Numeral, Reference } from './tokens.js';
import type { Syntax, Vocabulary } from './vocabulary.js';

export const MODES_OF: Readonly<Record<Syntax, Record<string, TokenType[]>>> = {
  staccato: MODES,
  cfugue: CFUGUE_MODES,
  carnatic: CARNATIC_MODES,
};

export const ALL_TOKENS: TokenType[] = [
  Numeral,
  Reference,
  Name,
  ...new Set(Object.values(MODES_OF).flatMap((modes) => Object.values(modes).flat())),
];

/** To index the patterns by their first characters takes as long as it saves on about so much text. */
const CHARACTERS_BEFORE_INDEXING = 50_000;

/** @param isIndexed whether it tries only the patterns that can start with the next character */
export function createLexer(syntax: Syntax, isIndexed: boolean): Lexer {
  return new Lexer(
    { modes: MODES_OF[syntax], defaultMode: 'word' },
    { positionTracking: 'onlyOffset', skipValidations: true, safeMode: !isIndexed, ensureOptimizations: isIndexed },
  );
}

const plainLexers: Partial<Record<Syntax, Lexer>> = {};
const indexedLexers: Partial<Record<Syntax, Lexer>> = {};
let charactersRead = 0;

export function tokenize(source: string, vocabulary: Vocabulary): IToken[] {
  const { syntax } = vocabulary;
  const isIndexed = (charactersRead += source.length) > CHARACTERS_BEFORE_INDEXING;
  const lexer = ((isIndexed ? indexedLexers : plainLexers)[syntax] ??= createLexer(syntax, isIndexed));
  lendVocabulary(vocabulary);
  return lexer.tokenize(source).tokens;
}
