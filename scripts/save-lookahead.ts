import type { Plugin } from 'esbuild';
import { StaccatoGrammar } from '../src/syntax/grammar.js';

const { lookahead } = new StaccatoGrammar();

/** Has Chevrotain check and analyse the grammar now, so that no run must. */
export const withSavedLookahead: Plugin = {
  name: 'with-saved-lookahead',
  setup(bundler) {
    bundler.onLoad({ filter: /src.syntax.saved-lookahead\.ts$/ }, () => ({
      contents: `export const SAVED_LOOKAHEAD = ${JSON.stringify(lookahead)};`,
    }));
  },
};
