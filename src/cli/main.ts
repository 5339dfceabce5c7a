import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { JjzError } from '../diagnostics/diagnostic.js';
import { addCheck } from './check.js';
import { addDoctor } from './doctor.js';
import { addFmt } from './fmt.js';
import { addInfo } from './info.js';
import { Interrupted } from './interruption.js';
import { addList } from './list.js';
import { addLsp } from './lsp.js';
import { addNotepad } from './notepad.js';
import { addParse } from './parse.js';
import { addPlay } from './play.js';
import { addRecord } from './record.js';
import { addRender } from './render.js';
import { addRepl } from './repl.js';
import { AlreadyReported } from './source.js';
import { examples, sayError, UsageError } from './terminal.js';

const Exit = { Success: 0, Failure: 1, Usage: 2 } as const;

const COMMANDS = [
  addPlay,
  addRender,
  addCheck,
  addParse,
  addInfo,
  addFmt,
  addList,
  addRepl,
  addRecord,
  addNotepad,
  addLsp,
  addDoctor,
];

function createProgram(): Command {
  const program = new Command('jjz')
    .description('Music written as text: a compiler and player for the Staccato language of JFugue.')
    .version(version)
    .exitOverride()
    .configureOutput({
      outputError(message, write) {
        const hint = message.includes('too many arguments') ? 'Put a music string in quotes: "C D E"\n' : '';
        write(`jjz: ${message}${hint}`);
      },
    });
  for (const add of COMMANDS) add(program);
  return program.addHelpText(
    'after',
    examples('jjz play "V0 I[Piano] Cmaj7w"', 'jjz render song.jjz -o out.mid', 'jjz help render'),
  );
}

/** Runs the command line, and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  try {
    await createProgram().parseAsync(args, { from: 'user' });
    return Exit.Success;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? Exit.Success : Exit.Usage;
    if (error instanceof Interrupted) return error.status;
    if (error instanceof JjzError) sayError(error.message);
    else if (!(error instanceof AlreadyReported)) sayError(describeBug(error));
    return error instanceof UsageError ? Exit.Usage : Exit.Failure;
  }
}

function describeBug(error: unknown): string {
  if (process.env.JJZ_DEBUG && error instanceof Error) return error.stack ?? error.message;
  return `${String(error)}\nThis is a fault in jjz, not in your music. Set JJZ_DEBUG=1 to see where.`;
}
