import type { IToken } from 'chevrotain';
import { WordLexer } from './lexer.js';
import { MODES_OF } from './modes.js';
import { lendVocabulary } from './tokens.js';
import type { Syntax, Vocabulary } from './vocabulary.js';

const lexers: Partial<Record<Syntax, WordLexer>> = {};

/** @param spare tokens that the caller has done with, and that may be written over */
export function tokenize(source: string, vocabulary: Vocabulary, spare: IToken[] = []): IToken[] {
  const { syntax } = vocabulary;
  lendVocabulary(vocabulary);
  return (lexers[syntax] ??= new WordLexer(MODES_OF[syntax])).tokenize(source, spare);
}
