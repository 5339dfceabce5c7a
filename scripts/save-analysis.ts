import type { Plugin } from 'esbuild';
import { FIRST_CHARACTERS } from '../src/lexer/first-characters.js';
import { StaccatoGrammar } from '../src/syntax/grammar.js';

/** Each file, and the constant that is all it exports. */
const SAVED = [
  [/src.lexer.first-characters\.ts$/, 'FIRST_CHARACTERS', FIRST_CHARACTERS],
  [/src.syntax.saved-lookahead\.ts$/, 'SAVED_LOOKAHEAD', new StaccatoGrammar().lookahead],
] as const;

/** Has Chevrotain check and analyse the tokens and the grammar now, so that no run must. */
export const withSavedAnalysis: Plugin = {
  name: 'with-saved-analysis',
  setup(bundler) {
    for (const [filter, name, value] of SAVED)
      bundler.onLoad({ filter }, () => ({ contents: `export const ${name} = ${JSON.stringify(value)};` }));
  },
};
