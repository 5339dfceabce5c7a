import { type CustomPatternMatcherFunc, type IToken, Lexer, type TokenType } from 'chevrotain';
import { upTo } from '../theory/lists.js';

/** A type of token that may start with some character, in some mode. */
interface Candidate {
  readonly tokenType: TokenType;
  readonly tokenTypeIdx: number;
  /** Undefined where that character is the whole token. */
  readonly pattern: RegExp | CustomPatternMatcherFunc | undefined;
  readonly isSkipped: boolean;
  readonly nextMode: Mode;
}

/** The candidates for each code of ASCII, and then those for any other. */
type Mode = (readonly Candidate[])[];

/** By mode and first character. It is not public, and so Chevrotain's minor version is pinned. */
interface Analysis {
  readonly charCodeToPatternIdxToConfig: Record<string, Record<number, { tokenType: TokenType }[] | undefined>>;
}

const ASCII = 128;
const ONE_CHARACTER = /^(?:\\?.|\[[^\]]+\])$/;
const NO_GROUPS = {};

/**
 * Gives the tokens that Chevrotain's lexer would, from its index of the patterns by their first characters. It takes half
 * the time, as it keeps no stack of modes, and runs no pattern for a token of one character.
 */
export class IndexedLexer {
  private readonly firstMode: Mode;

  /** @param typesByMode each must end in one that matches any character */
  constructor(typesByMode: Record<string, TokenType[]>, defaultMode: string) {
    const lexer = new Lexer(
      { modes: typesByMode, defaultMode },
      { positionTracking: 'onlyOffset', skipValidations: true, ensureOptimizations: true },
    );
    const index = (lexer as unknown as Analysis).charCodeToPatternIdxToConfig;
    const modes = new Map(Object.keys(typesByMode).map((name): [string, Mode] => [name, []]));
    for (const [name, types] of Object.entries(typesByMode)) {
      const candidate = (tokenType: TokenType, isAscii: boolean): Candidate => ({
        tokenType,
        tokenTypeIdx: tokenType.tokenTypeIdx as number,
        pattern: patternOf(tokenType, isAscii),
        isSkipped: tokenType.GROUP === Lexer.SKIPPED,
        nextMode: modes.get(tokenType.PUSH_MODE ?? name) as Mode,
      });
      modes.get(name)?.push(
        ...upTo(ASCII).map((code) => (index[name]?.[code] ?? []).map(({ tokenType }) => candidate(tokenType, true))),
        types.map((type) => candidate(type, false)),
      );
    }
    this.firstMode = modes.get(defaultMode) as Mode;
  }

  /** @param spare tokens to write over, instead of making new ones; more are added as they are needed */
  tokenize(text: string, spare: IToken[]): IToken[] {
    const tokens: IToken[] = [];
    for (let at = 0, mode = this.firstMode; at < text.length;) {
      const candidates = mode[Math.min(text.charCodeAt(at), ASCII)] as readonly Candidate[];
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
}

function patternOf({ PATTERN }: TokenType, isAscii: boolean): Candidate['pattern'] {
  if (!(PATTERN instanceof RegExp)) return PATTERN as CustomPatternMatcherFunc;
  if (isAscii && ONE_CHARACTER.test(PATTERN.source)) return undefined;
  return PATTERN.sticky ? PATTERN : new RegExp(PATTERN, `${PATTERN.flags}y`);
}

function imageOf({ pattern }: Candidate, text: string, at: number, before: IToken[]): string | undefined {
  if (pattern === undefined) return text.charAt(at);
  if (typeof pattern === 'function') return pattern(text, at, before, NO_GROUPS)?.[0];
  pattern.lastIndex = at;
  return pattern.test(text) ? text.slice(at, pattern.lastIndex) : undefined;
}
