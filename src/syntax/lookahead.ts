import {
  Alternation,
  type ILookaheadStrategy,
  type IProduction,
  type IToken,
  LLkLookaheadStrategy,
  NonTerminal,
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
  Terminal,
} from 'chevrotain';

type AlternationOptions = Parameters<ILookaheadStrategy['buildLookaheadForAlternation']>[0];
type OptionalOptions = Parameters<ILookaheadStrategy['buildLookaheadForOptional']>[0];
type Production = IProduction & { readonly definition?: readonly Production[]; readonly idx?: number };

interface TokenSource {
  LA(distance: number): IToken;
}

const OPTIONALS = {
  Option,
  Repetition,
  RepetitionMandatory,
  RepetitionMandatoryWithSeparator,
  RepetitionWithSeparator,
};

/**
 * Chooses by the next token alone, and works a choice out when it is first met. Chevrotain's own strategy allows for
 * more tokens, gates and empty alternatives, and takes longer to set up than a song to compile. A test compares them.
 */
export class NextTokenLookahead extends LLkLookaheadStrategy {
  constructor() {
    super({ maxLookahead: 1 });
  }

  override buildLookaheadForAlternation({ rule, prodOccurrence }: AlternationOptions): () => number | undefined {
    let choices: number[] | undefined;
    return function (this: TokenSource) {
      choices ??= choicesAmong(find(rule, Alternation, prodOccurrence)?.definition ?? []);
      return choices[this.LA(1).tokenTypeIdx];
    };
  }

  override buildLookaheadForOptional({ rule, prodType, prodOccurrence }: OptionalOptions): () => boolean {
    let choices: number[] | undefined;
    return function (this: TokenSource) {
      choices ??= choicesAmong([find(rule, OPTIONALS[prodType], prodOccurrence) as Production]);
      return choices[this.LA(1).tokenTypeIdx] !== undefined;
    };
  }
}

function find(within: Production, type: unknown, occurrence: number): Production | undefined {
  if (within.constructor === type && within.idx === occurrence) return within;
  for (const part of within instanceof NonTerminal ? [] : (within.definition ?? [])) {
    const found = find(part, type, occurrence);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** By type of token, the index of the first alternative that can start with it. */
export function choicesAmong(alternatives: readonly Production[]): number[] {
  const choices: number[] = [];
  alternatives.forEach((alternative, index) => visitStarts(alternative, (type) => (choices[type] ??= index)));
  return choices;
}

/** Visits each type of token that a production can start with, and returns whether it needs a token at all. */
function visitStarts(production: Production, visit: (type: number) => void): boolean {
  if (production instanceof Terminal) {
    const { tokenTypeIdx = 0, categoryMatches = [] } = production.terminalType;
    visit(tokenTypeIdx);
    categoryMatches.forEach(visit);
    return true;
  }
  const parts = production.definition ?? [];
  if (production instanceof Alternation) return parts.map((part) => visitStarts(part, visit)).every(Boolean);
  const isOptional =
    production instanceof Option || production instanceof Repetition || production instanceof RepetitionWithSeparator;
  return parts.some((part) => visitStarts(part, visit)) && !isOptional;
}
