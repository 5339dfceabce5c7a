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

const lexers: Partial<Record<Syntax, Lexer>> = {};

export function tokenize(source: string, vocabulary: Vocabulary): IToken[] {
  // Checking the patterns and indexing them by first letter would cost every run more than it saves.
  const lexer = (lexers[vocabulary.syntax] ??= new Lexer(
    { modes: MODES_OF[vocabulary.syntax], defaultMode: 'word' },
    { positionTracking: 'onlyOffset', skipValidations: true, safeMode: true },
  ));
  lendVocabulary(vocabulary);
  return lexer.tokenize(source).tokens;
}
