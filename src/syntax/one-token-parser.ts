import {
  type DSLMethodOpts,
  EmbeddedActionsParser,
  EOF,
  type IOrAlt,
  type IToken,
  type ParserMethod,
  tokenMatcher,
  type TokenType,
} from 'chevrotain';
import type { Lookahead } from './saved-lookahead.js';

const [FIRST, NONE] = ['a'.charCodeAt(0), ' '.charCodeAt(0)];
/** Chevrotain's key of a choice is the sum of its rule's, one of these and its number in the rule. */
const [OR, OPTION, MANY] = [0x100, 0x200, 0x300];

interface TokenSource {
  LA_FAST(distance: number): Pick<IToken, 'tokenTypeIdx'>;
}

interface Rule<Result> extends ParserMethod<[], Result> {
  readonly originalGrammarAction: (argument: unknown) => Result;
  key: number;
  starts: string;
}

type Part<Result> = (() => Result) | Required<DSLMethodOpts<Result>>;

/**
 * A Chevrotain parser that chooses by the next token alone. All its choices then fit a table, which can be saved:
 * to analyse a grammar takes longer than to compile a song.
 */
export abstract class OneTokenParser extends EmbeddedActionsParser {
  lookahead: Lookahead = { choices: {}, starts: {} };
  private choices: string[] = [];

  // These are not public, and so Chevrotain's minor version is pinned.
  declare private selfAnalysisDone: boolean;
  declare private readonly lookAheadFuncsCache: Map<number, (this: TokenSource) => number | boolean | undefined>;
  declare private readonly fullRuleNameToShort: Record<string, number>;
  declare private readonly tokVector: IToken[];
  declare private currIdx: number;
  declare private currRuleShortName: number;
  declare private readonly RULE_STACK: number[];
  declare private RULE_STACK_IDX: number;
  declare private readonly SAVE_ERROR: (error: Error & { token: IToken }) => Error;

  constructor(private readonly tokenTypes: TokenType[]) {
    super(tokenTypes, { maxLookahead: 1 });
  }

  /** For when the rules are defined. Without a saved table, Chevrotain checks them and works it out. */
  protected prepare(saved: Lookahead | undefined): void {
    const { choices, starts } = (this.lookahead = saved ?? this.analyse());
    this.selfAnalysisDone = true;
    // V8 would turn an array that grew by such leaps into a dictionary.
    this.choices = new Array<string>(indexOf(Number(Object.keys(choices).at(-1))) + 1);
    for (const key in choices) this.choices[indexOf(Number(key))] = choices[key] as string;
    for (const [name, key] of Object.entries(this.fullRuleNameToShort))
      Object.assign(this[name as keyof this] as Rule<unknown>, { key, starts: starts[name] });
  }

  /** A rule that is one of several things. Its alternatives are made once, and not at each use. */
  protected choice<Result>(name: string, alternatives: IOrAlt<Result>[]): ParserMethod<[], Result> {
    return this.RULE(name, () => this.OR(alternatives));
  }

  /** For a rule that may match nothing: it is entered only if it will match something. */
  protected ifPresent<Result>(rule: ParserMethod<[], Result>): Result | undefined {
    return this.RECORDING_PHASE || (rule as Rule<Result>).starts.charCodeAt(this.nextToken().tokenTypeIdx) === FIRST
      ? this.SUBRULE(rule)
      : undefined;
  }

  // Chevrotain's steps, less the time that they spend on concrete trees and on recovery from errors.

  protected consumeInternal(type: TokenType): IToken {
    const token = this.nextToken();
    if (token.tokenType !== type && !tokenMatcher(token, type)) this.raiseNoAltException();
    this.currIdx++;
    return token;
  }

  protected subruleInternal<Result>(rule: Rule<Result>, _occurrence: number, options?: { ARGS: [unknown] }): Result {
    const outer = this.currRuleShortName;
    this.RULE_STACK[++this.RULE_STACK_IDX] = this.currRuleShortName = rule.key;
    const result = rule.originalGrammarAction(options?.ARGS[0]);
    this.RULE_STACK_IDX--;
    this.currRuleShortName = outer;
    return result;
  }

  protected orInternal<Result>(alternatives: IOrAlt<Result>[], occurrence: number): Result {
    const answer = this.answerOf(OR + occurrence);
    return answer === NONE ? this.raiseNoAltException() : (alternatives[answer - FIRST] as IOrAlt<Result>).ALT();
  }

  protected optionInternal<Result>(part: Part<Result>, occurrence: number): Result | undefined {
    if (this.answerOf(OPTION + occurrence) === NONE) return undefined;
    return typeof part === 'function' ? part() : part.GATE() ? part.DEF() : undefined;
  }

  protected manyInternal(occurrence: number, part: Part<unknown>): void {
    while (this.answerOf(MANY + occurrence) === FIRST) {
      if (typeof part === 'function') part();
      else if (part.GATE()) part.DEF();
      else return;
    }
  }

  /** For the steps that are still Chevrotain's own. */
  protected getLaFuncFromCache(key: number): () => boolean {
    return () => this.answerOf(key) === FIRST;
  }

  // explain.ts words the errors. Chevrotain's own three would too, and take a stack trace.

  protected onAfterParse(): void {
    if (this.nextToken().tokenType !== EOF)
      this.SAVE_ERROR({ name: 'NotAllInputParsedException', message: '', token: this.nextToken() });
    while (this.tokVector.at(-1)?.tokenType === EOF) this.tokVector.pop();
  }

  protected raiseNoAltException(): never {
    const error = this.SAVE_ERROR({ name: 'NoViableAltException', message: '', token: this.LA(1) });
    // Only the outermost rule catches it.
    this.RULE_STACK_IDX = 0;
    throw error;
  }

  protected raiseEarlyExitException(): never {
    this.raiseNoAltException();
  }

  private nextToken(): IToken {
    return this.tokVector[this.currIdx + 1] as IToken;
  }

  private answerOf(key: number): number {
    return (this.choices[indexOf(this.currRuleShortName | key)] as string).charCodeAt(this.nextToken().tokenTypeIdx);
  }

  private analyse(): Lookahead {
    this.performSelfAnalysis();
    const byIndex: (TokenType | undefined)[] = [];
    for (const type of [EOF, ...this.tokenTypes]) byIndex[type.tokenTypeIdx ?? 0] = type;
    const answersOf = (choose: (token: IToken) => number | boolean | undefined): string =>
      Array.from(byIndex, (tokenType, tokenTypeIdx) => {
        const answer = tokenType && choose({ tokenType, tokenTypeIdx } as IToken);
        return String.fromCharCode(typeof answer === 'number' ? FIRST + answer : answer ? FIRST : NONE);
      }).join('');

    const [choices, starts]: [Record<number, string>, Record<string, string>] = [{}, {}];
    for (const [key, choose] of this.lookAheadFuncsCache)
      choices[key] = answersOf((token) => choose.call({ LA_FAST: () => token }));
    for (const name of Object.keys(this.getGAstProductions())) {
      const paths = this.computeContentAssist(name, []);
      starts[name] = answersOf((token) => paths.some(({ nextTokenType }) => tokenMatcher(token, nextTokenType)));
    }
    return { choices, starts };
  }
}

/** A key without its unused bits, as a rule has at most ten choices of a kind. */
function indexOf(key: number): number {
  return 10 * (key >> 8) + (key & 0xff);
}
