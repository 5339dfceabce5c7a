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
  const byCode = (lexer as unknown as Analysis).charCodeToPatternIdxToConfig.all;
  for (let code = 0; code < 128; code++)
    for (const { tokenType } of byCode[code] ?? [])
      characters[tokenType.name] = (characters[tokenType.name] ?? '') + String.fromCharCode(code);
  return characters;
}

/** By the name of a token, the ASCII characters that it can start with. The build saves it: see scripts/save-analysis.ts. */
export const FIRST_CHARACTERS: Readonly<Record<string, string>> = analyse();
