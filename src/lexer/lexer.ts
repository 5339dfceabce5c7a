import { type CustomPatternMatcherFunc, type IToken, Lexer, type TokenType } from 'chevrotain';
import { remembering } from '../theory/remembering.js';
import { FIRST_CHARACTERS } from './first-characters.js';
import type { Modes } from './modes.js';

/** A type of token that may start with some character, in some mode. */
interface Candidate {
  readonly tokenType: TokenType;
  readonly tokenTypeIdx: number;
  /** Undefined where that character is the whole token. */
  readonly pattern: RegExp | CustomPatternMatcherFunc | undefined;
  readonly isSkipped: boolean;
  readonly nextMode: Mode;
}

interface Mode {
  readonly types: readonly TokenType[];
  /** For each code of ASCII that has come so far, and then for any other. */
  readonly candidates: (readonly Candidate[] | undefined)[];
}

const NOT_ASCII = 128;
const ONE_CHARACTER = /^(?:\\?.|\[[^\]]+\])$/;
const NO_GROUPS = {};

/**
 * Gives the tokens that Chevrotain's own lexer would. It is quicker, as it keeps no stack of modes and runs no
 * pattern for a token of one character, and it needs no setting up.
 */
export class WordLexer {
  private readonly modeNamed = remembering((name: string): Mode => ({
    types: this.modes[name] ?? [],
    candidates: new Array<undefined>(NOT_ASCII + 1).fill(undefined),
  }));
  private readonly firstMode: Mode;

  constructor(private readonly modes: Modes) {
    this.firstMode = this.modeNamed('word');
  }

  /** @param spare tokens to write over, instead of making new ones; more are added as they are needed */
  tokenize(text: string, spare: IToken[]): IToken[] {
    const tokens: IToken[] = [];
    for (let at = 0, mode = this.firstMode; at < text.length;) {
      const code = Math.min(text.charCodeAt(at), NOT_ASCII);
      const candidates = (mode.candidates[code] ??= this.candidatesFor(code, mode));
      let tried = 0;
      let image: string | undefined;
      while (image === undefined) image = imageOf(candidates[tried++] as Candidate, text, at, tokens);
      const { tokenType, tokenTypeIdx, isSkipped, nextMode } = candidates[tried - 1] as Candidate;
      if (!isSkipped) {
        if (tokens.length === spare.length) spare.push({ image, startOffset: at, tokenTypeIdx, tokenType });
        const token = spare[tokens.length] as IToken;
        token.image = image;
        token.startOffset = at;
        token.tokenTypeIdx = tokenTypeIdx;
        token.tokenType = tokenType;
        tokens.push(token);
      }
      at += image.length;
      mode = nextMode;
    }
    return tokens;
  }

  private candidatesFor(code: number, mode: Mode): Candidate[] {
    return mode.types
      .filter(({ name }) => code === NOT_ASCII || FIRST_CHARACTERS[name]?.includes(String.fromCharCode(code)))
      .map((tokenType) => ({
        tokenType,
        tokenTypeIdx: tokenType.tokenTypeIdx as number,
        pattern: patternOf(tokenType, code),
        isSkipped: tokenType.GROUP === Lexer.SKIPPED,
        nextMode: tokenType.PUSH_MODE === undefined ? mode : this.modeNamed(tokenType.PUSH_MODE),
      }));
  }
}

function patternOf({ PATTERN }: TokenType, firstCode: number): Candidate['pattern'] {
  if (!(PATTERN instanceof RegExp)) return PATTERN as CustomPatternMatcherFunc;
  if (firstCode !== NOT_ASCII && ONE_CHARACTER.test(PATTERN.source)) return undefined;
  return PATTERN.sticky ? PATTERN : new RegExp(PATTERN, `${PATTERN.flags}y`);
}

function imageOf({ pattern }: Candidate, text: string, at: number, before: IToken[]): string | undefined {
  if (pattern === undefined) return text.charAt(at);
  if (typeof pattern === 'function') return pattern(text, at, before, NO_GROUPS)?.[0];
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}
