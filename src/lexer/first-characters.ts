import { Lexer, type TokenType } from 'chevrotain';
import { ALL_TOKENS } from './modes.js';

/** By mode and first character. It is not public, and so Chevrotain's minor version is pinned. */
interface Analysis {
  readonly charCodeToPatternIdxToConfig: { readonly all: Record<number, { readonly tokenType: TokenType }[]> };
}

function analyse(): Record<string, string> {
  const lexer = new Lexer(
    { modes: { all: ALL_TOKENS }, defaultMode: 'all' },
    { skipValidations: true, ensureOptimizations: true },
  );
  const characters: Record<string, string> = {};
  for (const [code, patterns] of Object.entries((lexer as unknown as Analysis).charCodeToPatternIdxToConfig.all))
    for (const {
      tokenType: { name },
    } of Number(code) < 128 ? patterns : [])
      characters[name] = (characters[name] ?? '') + String.fromCharCode(Number(code));
  return characters;
}

/** By the name of a token, the ASCII characters that it can start with. The build saves it: see scripts/save-analysis.ts. */
export const FIRST_CHARACTERS: Readonly<Record<string, string>> = analyse();
