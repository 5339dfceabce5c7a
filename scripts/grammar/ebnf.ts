import { LEXICON, type Production, type Rule } from './rules.js';

const HEAD = `/* Staccato, in the EBNF of the XML standard. Generated from the parser by npm run grammar.
   Letter case does not matter. Repeat signs and the brackets of a phrase must also pair up. */`;

export function toEbnf(rules: readonly Rule[]): string {
  const width = Math.max(...rules.map(({ name }) => name.length));
  const line = (name: string, body: string): string => `${name.padEnd(width)} ::= ${body}`;
  const body = ({ definition }: Rule): string => {
    const [only] = definition;
    const isChoice = definition.length === 1 && only?.type === 'Alternation';
    return isChoice ? choices(only).join(`\n${' '.repeat(width + 3)}| `) : sequence(definition);
  };
  const words = Object.entries(LEXICON).map(([name, meaning]) => line(name, `/* ${meaning} */`));
  return `${[HEAD, rules.map((rule) => line(rule.name, body(rule))).join('\n'), words.join('\n')].join('\n\n')}\n`;
}

function sequence(parts: readonly Production[] = []): string {
  return parts.map(part).join(' ');
}

function choices({ definition = [] }: Production): string[] {
  return definition.map((alternative) => sequence(alternative.definition));
}

function grouped(parts: readonly Production[] = []): string {
  const text = sequence(parts);
  return parts.length === 1 && (parts[0]?.type === 'Alternation' || !/[ +?*]/.test(text.replace(/"[^"]*"/g, ''))) ? text : `(${text})`;
}

function part(production: Production): string {
  const { type, name = '', label = name, definition, separator } = production;
  switch (type) {
    case 'Terminal':
      return label;
    case 'NonTerminal':
      return name;
    case 'Alternation':
      return `(${choices(production).join(' | ')})`;
    case 'Option':
      return `${grouped(definition)}?`;
    case 'Repetition':
      return `${grouped(definition)}*`;
    case 'RepetitionMandatory':
      return `${grouped(definition)}+`;
    case 'RepetitionWithSeparator':
      return `(${sequence(definition)} (${separator?.label ?? ''} ${sequence(definition)})*)?`;
    default:
      throw new Error(`no EBNF for a ${type}`);
  }
}
