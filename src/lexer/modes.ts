import type { TokenType } from 'chevrotain';
import { CARNATIC_MODES, CFUGUE_MODES } from './cfugue-tokens.js';
import { MODES, Name, Numeral, Reference } from './tokens.js';
import type { Syntax } from './vocabulary.js';

/** By mode, the tokens to try, in order. The last matches any character. */
export type Modes = Readonly<Record<string, TokenType[]>>;

export const MODES_OF: Readonly<Record<Syntax, Modes>> = {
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
