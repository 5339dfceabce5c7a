import { type IToken, Lexer, type TokenType } from 'chevrotain';
import { CARNATIC_MODES, CFUGUE_MODES } from './cfugue-tokens.js';
import { IndexedLexer } from './indexed-lexer.js';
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

/** It tries each pattern in turn, and so is quick to make. */
export function plainLexer(syntax: Syntax): Lexer {
  return new Lexer(
    { modes: MODES_OF[syntax], defaultMode: 'word' },
    { positionTracking: 'onlyOffset', skipValidations: true, safeMode: true },
  );
}

const plainLexers: Partial<Record<Syntax, Lexer>> = {};
const indexedLexers: Partial<Record<Syntax, IndexedLexer>> = {};
let charactersRead = 0;

/** @param spare tokens that the caller has done with, and that may be written over */
export function tokenize(source: string, vocabulary: Vocabulary, spare: IToken[] = []): IToken[] {
  const { syntax } = vocabulary;
  lendVocabulary(vocabulary);
  return (charactersRead += source.length) > CHARACTERS_BEFORE_INDEXING
    ? (indexedLexers[syntax] ??= new IndexedLexer(MODES_OF[syntax], 'word')).tokenize(source, spare)
    : (plainLexers[syntax] ??= plainLexer(syntax)).tokenize(source).tokens;
}
