import { type BaseParser, type ILookaheadStrategy, type IOrAlt, LLkLookaheadStrategy } from 'chevrotain';

type Alternation = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type Optional = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];

/** Chevrotain's own look-ahead, worked out for each choice when it is first met, and not for all at start-up. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: Alternation,
  ): (alternatives?: IOrAlt<unknown>[]) => number | undefined {
    return onFirstUse(() => super.buildLookaheadForAlternation(options));
  }

  override buildLookaheadForOptional(options: Optional): () => boolean {
    return onFirstUse(() => super.buildLookaheadForOptional(options));
  }
}

function onFirstUse<Args extends unknown[], Result>(build: () => (...args: Args) => Result): (...args: Args) => Result {
  let built: ((...args: Args) => Result) | undefined;
  return function (this: BaseParser, ...args) {
    return (built ??= build()).apply(this, args);
  };
}
