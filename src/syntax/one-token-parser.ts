import {
  EmbeddedActionsParser,
  EOF,
  type IOrAlt,
  type IParserErrorMessageProvider,
  type IToken,
  type ParserMethod,
  tokenMatcher,
  type TokenType,
} from 'chevrotain';
import type { Lookahead } from './saved-lookahead.js';

/** explain.ts words the errors, so Chevrotain need not spend time on its own. */
const NO_MESSAGES: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: () => '',
  buildNotAllInputParsedMessage: () => '',
  buildNoViableAltMessage: () => '',
  buildEarlyExitMessage: () => '',
};

const [FIRST, NONE] = ['a'.charCodeAt(0), ' '.charCodeAt(0)];

interface TokenSource {
  LA_FAST(distance: number): Pick<IToken, 'tokenTypeIdx'>;
}

/** These are not public, and so Chevrotain's minor version is pinned. */
interface Internals {
  selfAnalysisDone: boolean;
  SAVE_ERROR(error: Error & { token: IToken }): Error;
  readonly lookAheadFuncsCache: Map<number, (this: TokenSource) => number | boolean | undefined>;
}

/**
 * A Chevrotain parser that chooses by the next token alone. All its choices then fit a table, which can be saved:
 * to analyse a grammar takes longer than to compile a song.
 */
export abstract class OneTokenParser extends EmbeddedActionsParser {
  lookahead: Lookahead = { alternations: {}, options: {}, starts: {} };

  constructor(private readonly tokenTypes: TokenType[]) {
    super(tokenTypes, { maxLookahead: 1, errorMessageProvider: NO_MESSAGES });
  }

  /** For when the rules are defined. Without a saved table, Chevrotain checks them and works it out. */
  protected prepare(saved: Lookahead | undefined): void {
    const internals = this as unknown as Internals;
    this.lookahead = saved ?? this.analyse(internals);
    internals.selfAnalysisDone = true;
    for (const [key, answers] of Object.entries(this.lookahead.alternations))
      internals.lookAheadFuncsCache.set(Number(key), function () {
        const answer = answers.charCodeAt(this.LA_FAST(1).tokenTypeIdx);
        return answer === NONE ? undefined : answer - FIRST;
      });
    for (const [key, answers] of Object.entries(this.lookahead.options))
      internals.lookAheadFuncsCache.set(Number(key), function () {
        return answers.charCodeAt(this.LA_FAST(1).tokenTypeIdx) === FIRST;
      });
  }

  /** A rule that is one of several things. Its alternatives are made once, and not at each use. */
  protected choice<Result>(name: string, alternatives: IOrAlt<Result>[]): ParserMethod<[], Result> {
    return this.RULE(name, () => this.OR(alternatives));
  }

  /** For a rule that may match nothing: it is entered only if it will match something. */
  protected ifPresent<Result>(rule: ParserMethod<[], Result>): Result | undefined {
    const starts = this.lookahead.starts[(rule as typeof rule & { ruleName: string }).ruleName];
    return this.RECORDING_PHASE || starts?.charCodeAt(this.LA(1).tokenTypeIdx) === FIRST
      ? this.SUBRULE(rule)
      : undefined;
  }

  // Chevrotain's own three would search its analysis for what was expected, and take a stack trace.

  protected raiseNoAltException(): never {
    throw (this as unknown as Internals).SAVE_ERROR({ name: 'NoViableAltException', message: '', token: this.LA(1) });
  }

  protected consumeInternalError(): never {
    this.raiseNoAltException();
  }

  protected raiseEarlyExitException(): never {
    this.raiseNoAltException();
  }

  private analyse({ lookAheadFuncsCache }: Internals): Lookahead {
    this.performSelfAnalysis();
    const byIndex: (TokenType | undefined)[] = [];
    for (const type of [EOF, ...this.tokenTypes]) byIndex[type.tokenTypeIdx ?? 0] = type;
    const answersOf = (choose: (token: IToken) => number | boolean | undefined): string =>
      Array.from(byIndex, (tokenType, tokenTypeIdx) => {
        const answer = tokenType && choose({ tokenType, tokenTypeIdx } as IToken);
        return String.fromCharCode(typeof answer === 'number' ? FIRST + answer : answer ? FIRST : NONE);
      }).join('');

    const [alternations, options, starts]: [Record<number, string>, Record<number, string>, Record<string, string>] = [
      {},
      {},
      {},
    ];
    for (const [key, choose] of lookAheadFuncsCache) {
      const isOption = typeof choose.call({ LA_FAST: () => ({ tokenTypeIdx: 0 }) }) === 'boolean';
      (isOption ? options : alternations)[key] = answersOf((token) => choose.call({ LA_FAST: () => token }));
    }
    for (const name of Object.keys(this.getGAstProductions())) {
      const paths = this.computeContentAssist(name, []);
      starts[name] = answersOf((token) => paths.some(({ nextTokenType }) => tokenMatcher(token, nextTokenType)));
    }
    return { alternations, options, starts };
  }
}
