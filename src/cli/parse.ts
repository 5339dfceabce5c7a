import type { Command } from 'commander';
import { LineIndex } from '../diagnostics/lines.js';
import { StandardOutputLines } from '../io/output-lines.js';
import { EventDescriber, eventText } from '../listeners/event-describer.js';
import type { ParseContext } from '../listeners/parser-listener.js';
import { StaccatoParser } from '../parser/staccato-parser.js';
import { compileSource, parseOptions, readSource, SOURCE_HELP, type SourceFlags, withSourceFlags } from './source.js';
import { examples } from './terminal.js';

interface ParseFlags extends SourceFlags {
  readonly json?: boolean;
}

export function addParse(program: Command): void {
  const command = program
    .command('parse')
    .description('print the events that the parser sends to its listeners')
    .argument('[source]', SOURCE_HELP)
    .option('--json', 'print a JSON array, an event a line');
  withSourceFlags(command)
    .addHelpText('after', examples('jjz parse "V1 I[Flute] Cq+Eq Gmajh"', 'jjz parse song.jjz --json'))
    .action(parse);
}

async function parse(argument: string | undefined, flags: ParseFlags, command: Command): Promise<void> {
  const source = await readSource(argument, command);
  // Compiled first, so that bad music prints no half of a result.
  compileSource(source, flags);

  const lines = new LineIndex(source.text);
  const out = new StandardOutputLines();
  let context: ParseContext | undefined;
  let count = 0;
  const printer = new EventDescriber((event) => {
    const { line, column } = lines.placeOf(context?.start ?? 0);
    if (flags.json) out.write(`${count++ === 0 ? '' : ','}\n  ${JSON.stringify({ ...event, line, column })}`);
    else out.write(`${`${line}:${column}`.padEnd(7)} ${eventText(event)}\n`);
  });
  const parser = new StaccatoParser(parseOptions(source, flags))
    .addParserListener({ beforeParsingStarts: (given) => (context = given) })
    .addParserListener(printer);
  out.during(() => {
    if (flags.json) out.write('[');
    parser.parse(source.text);
    if (flags.json) out.write('\n]\n');
  });
}
