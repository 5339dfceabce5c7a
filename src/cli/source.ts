import { statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { type Diagnostic, JjzError } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/text.js';
import { readBytes, readStandardInput } from '../io/read.js';
import type { ParserListener } from '../listeners/parser-listener.js';
import { type DialectName, DIALECTS } from '../notes/dialects.js';
import { scoreFrom } from '../score/builder.js';
import type { Score } from '../score/score.js';
import { formatOfSource, type Opened, SOURCE_FORMATS, type SourceFormatName } from './source-formats.js';
import { say, sayDiagnostics, UsageError } from './terminal.js';

/** Music that a command was given. */
export interface Source extends Opened {
  /** What diagnostics call it. */
  readonly name: string;
  readonly format: SourceFormatName;
  /** Only for a file. */
  readonly path?: string;
}

export interface SourceFlags {
  readonly from?: SourceFormatName;
  readonly dialect?: DialectName;
  readonly lenient?: boolean;
  readonly strict?: boolean;
  // For a lead sheet
  readonly style?: string;
  readonly choruses?: number;
  readonly mute?: readonly string[];
  readonly countIn?: number;
  readonly seed?: string;
}

/** The errors have been shown, and only the exit status is left to set. */
export class AlreadyReported extends Error {}

export const SOURCE_HELP = 'a file, a music string, or - for standard input (the default)';

const MUSIC_FILE = /\.(?:jjz|jfugue|staccato|txt|midi?|kar|rmi|musicxml|mxl|xml|chords)$/i;

export function dialectOption(): Option {
  return new Option('--dialect <name>', 'the dialect of the source').choices(Object.keys(DIALECTS));
}

export function withSourceFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--from <format>', 'read the source as this, whatever its name').choices(Object.keys(SOURCE_FORMATS)),
    )
    .addOption(dialectOption())
    .addOption(new Option('--lenient', 'play what can be read of a bad word, and warn').conflicts('strict'))
    .option('--strict', 'treat warnings as errors')
    .optionsGroup('For a lead sheet:')
    .option('--style <name>', 'see jjz list styles; or a file of your own, such as ./mine.mjs')
    .option('--choruses <count>', 'how often to play the form', wholeNumber(1, 1000))
    .option('--mute <voices>', 'such as bass,melody', (text, earlier: string[] | undefined) => [
      ...(earlier ?? []),
      ...text.split(/\s*,\s*/),
    ])
    .addOption(
      new Option('--count-in [bars]', 'start with clicks; put it after the source')
        .preset('1')
        .argParser(wholeNumber(0, 8)),
    )
    .option('--seed <seed>', 'any word or number; each gives another take');
}

export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
  };
}

/** Finds out what SOURCE is, and reads it. With no SOURCE on a terminal, shows the command's help. */
export async function readSource(argument: string | undefined, command: Command): Promise<Source> {
  const flags = command.opts<SourceFlags>();
  if (argument === undefined && isatty(0)) command.help({ error: true });
  if (argument === undefined || argument === '-') return open(await readStandardInput(), '<stdin>', flags);
  return isFile(argument)
    ? readFileSource(argument, flags)
    : open(new TextEncoder().encode(argument), '<string>', flags);
}

export async function readFileSource(path: string, flags: SourceFlags): Promise<Source> {
  return { ...(await open(readBytes(path), path, flags)), path };
}

async function open(bytes: Uint8Array, name: string, flags: SourceFlags): Promise<Source> {
  const format = flags.from ?? formatOfSource(bytes, name);
  const { style, choruses, mute, countIn, seed } = flags;
  if (format !== 'leadsheet' && (style ?? choruses ?? mute ?? countIn ?? seed) !== undefined) {
    throw new UsageError(
      `--style, --choruses, --mute, --count-in and --seed are for lead sheets; if ${name} is one, add --from leadsheet`,
    );
  }
  return { ...(await SOURCE_FORMATS[format].open(bytes, name, flags)), name, format };
}

function isFile(argument: string): boolean {
  try {
    statSync(argument);
    return true;
  } catch {
    // Music can end like a file's name only in a lyric, a marker or a comment.
    return MUSIC_FILE.test(argument) && !/(?:^|\s)(?:['#]|\/\/)/.test(argument);
  }
}

/** Plays a source to listeners. If it has errors, shows them. */
export function playSource({ parse, text }: Source, ...listeners: Partial<ParserListener>[]): readonly Diagnostic[] {
  try {
    return parse(listeners);
  } catch (error) {
    if (!(error instanceof JjzError) || error.diagnostics.length === 0) throw error;
    sayDiagnostics(error.diagnostics, text);
    throw new AlreadyReported();
  }
}

/** Compiles a source and shows its warnings. */
export function compileSource(source: Source): Score {
  const score = scoreFrom((builder) => playSource(source, builder));
  sayDiagnostics(score.warnings, source.text);
  if (score.size === 0) say(`${printable(source.name)}: note: there is no music in it`);
  return score;
}
