import type { IToken } from 'chevrotain';

type Test = (token: IToken, index: number, tokens: readonly IToken[]) => boolean;

/**
 * Like `findLast`, for the tokens that a lexer has made so far. It tests each only once, as a search from each
 * token of a long word would take quadratic time.
 */
export function lastTokenFinder(test: Test): (tokens: readonly IToken[]) => IToken | undefined {
  let known: readonly IToken[] | undefined;
  let tested = 0;
  let found: IToken | undefined;
  return (tokens) => {
    if (tokens !== known) {
      known = tokens;
      tested = 0;
      found = undefined;
    }
    for (; tested < tokens.length; tested++) if (test(tokens[tested] as IToken, tested, tokens)) found = tokens[tested];
    return found;
  };
}
