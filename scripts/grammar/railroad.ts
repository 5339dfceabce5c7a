import railroad, { type Track } from 'railroad-diagrams';
import { LEXICON, type Production, type Rule } from './rules.js';

const STYLE = `body { font: 16px system-ui, sans-serif; margin: 2em; color: #222; background: #fff }
h2 { font-size: 1em; margin: 1.2em 0 0 }
dt { font-family: monospace; font-weight: bold }
svg path { stroke: #444; stroke-width: 2; fill: none }
svg rect { stroke: #444; stroke-width: 2; fill: #e4eefc }
svg rect[rx] { fill: #fdf3d7 }
svg text { font: 14px monospace; text-anchor: middle }`;

/** A page of diagrams that needs no script and no network. */
export function toRailroadPage(rules: readonly Rule[]): string {
  const diagrams = rules.map(({ name, definition }) => `<h2 id="${name}">${name}</h2>\n${railroad.Diagram(sequence(definition)).toString()}`);
  const words = Object.entries(LEXICON).map(([name, meaning]) => `<dt>${name}</dt><dd>${meaning}</dd>`);
  return `<!doctype html>
<!-- Generated from the parser by npm run grammar. -->
<html lang="en">
<meta charset="utf-8">
<title>The grammar of Staccato</title>
<style>
${STYLE}
</style>
<h1>The grammar of Staccato</h1>
<p>Rounded boxes are tokens, and square ones are rules. Letter case does not matter.</p>
${diagrams.join('')}<h2>Words in tokens</h2>
<dl>
${words.join('\n')}
</dl>
</html>
`;
}

function sequence(parts: readonly Production[] = []): Track {
  return railroad.Sequence(...parts.map(track));
}

function track({ type, name = '', label = name, definition = [], separator }: Production): Track {
  switch (type) {
    case 'Terminal':
      return railroad.Terminal(label.replace(/^"([^"]+)"$/, '$1'));
    case 'NonTerminal':
      return railroad.NonTerminal(name);
    case 'Alternation':
      return railroad.Choice(0, ...definition.map((alternative) => sequence(alternative.definition)));
    case 'Option':
      return railroad.Optional(sequence(definition));
    case 'Repetition':
    case 'RepetitionWithSeparator':
      return railroad.ZeroOrMore(sequence(definition), separator && track(separator));
    case 'RepetitionMandatory':
      return railroad.OneOrMore(sequence(definition));
    default:
      throw new Error(`no diagram for a ${type}`);
  }
}
