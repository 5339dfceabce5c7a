import type { BaseParser } from 'chevrotain';

/** A part of a rule, as Chevrotain serializes it. */
export interface Production {
  readonly type: string;
  readonly name?: string;
  readonly label?: string;
  readonly definition?: readonly Production[];
  readonly separator?: Production;
}

export interface Rule {
  readonly name: string;
  readonly definition: readonly Production[];
}

/** The words that the labels of tokens use. */
export const LEXICON: Readonly<Record<string, string>> = {
  letter: 'A to G',
  noteValue: 'w h q i s t x o',
  digit: '0 to 9',
  number: 'digits, with or without a decimal point; signed between the brackets of a function',
  name: 'a letter or _, then letters, digits, _ and -',
  chordName: 'the longest name that matches: see jjz list chords',
  text: 'all up to the next space, or anything in round brackets',
  anyText: 'anything in which round brackets pair up',
  mapKey: 'a key of the replacement map',
  words: 'words separated by spaces',
  space: 'white space and comments',
};

/** The parser's rules, each before those that it uses. */
export function rulesOf(parser: BaseParser): Rule[] {
  const byName = new Map((parser.getSerializedGastProductions() as unknown as Rule[]).map((rule) => [rule.name, rule]));
  const ordered = new Set<Rule>();
  const visit = ({ type, name = '', definition = [] }: Production): void => {
    const rule = type === 'NonTerminal' ? byName.get(name) : undefined;
    if (rule !== undefined && !ordered.has(rule)) {
      ordered.add(rule);
      rule.definition.forEach(visit);
    }
    definition.forEach(visit);
  };
  visit({ type: 'NonTerminal', name: 'music' });
  return [...ordered];
}
