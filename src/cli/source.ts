import { statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { type Command, Option } from 'commander';
import { JjzError } from '../diagnostics/diagnostic.js';
import { printable } from '../diagnostics/text.js';
import { decodeText } from '../io/decode.js';
import { readBytes, readStandardInput } from '../io/read.js';
import { type DialectName, DIALECTS } from '../notes/dialects.js';
import { compile } from '../parser/compile.js';
import type { ParseOptions } from '../parser/staccato-parser.js';
import type { Score } from '../score/score.js';
import { say, sayDiagnostics } from './terminal.js';

/** Music that a command was given. */
export interface Source {
  /** What diagnostics call it. */
  readonly name: string;
  readonly text: string;
  /** Only for a file. */
  readonly path?: string;
}

export interface SourceFlags {
  readonly from?: 'staccato';
  readonly dialect?: DialectName;
  readonly lenient?: boolean;
  readonly strict?: boolean;
}

/** The errors have been shown, and only the exit status is left to set. */
export class AlreadyReported extends Error {}

export const SOURCE_HELP = 'a file, a music string, or - for standard input (the default)';

const MUSIC_FILE = /\.(?:jjz|jfugue|staccato|txt|midi?|kar|musicxml|mxl|xml|chords)$/i;
const OTHER_TEXT_FORMAT = /\.(?:musicxml|xml|chords|abc|ly|json)$/i;

export function withSourceFlags(command: Command): Command {
  return command
    .addOption(new Option('--from <format>', 'read the source as this, whatever its name').choices(['staccato']))
    .addOption(new Option('--dialect <name>', 'the dialect of the source').choices(Object.keys(DIALECTS)))
    .addOption(new Option('--lenient', 'play what can be read of a bad word, and warn').conflicts('strict'))
    .option('--strict', 'treat warnings as errors');
}

/** Finds out what SOURCE is, and reads it. With no SOURCE on a terminal, shows the command's help. */
export async function readSource(argument: string | undefined, command: Command): Promise<Source> {
  if (argument === undefined && isatty(0)) command.help({ error: true });
  if (argument === undefined || argument === '-') return decoded(await readStandardInput(), '<stdin>');
  if (!isFile(argument)) return { name: '<string>', text: argument };
  return readFileSource(argument, command.opts<SourceFlags>());
}

export function readFileSource(path: string, { from }: SourceFlags): Source {
  const source = { ...decoded(readBytes(path), path), path };
  const foreign = from === undefined ? OTHER_TEXT_FORMAT.exec(path)?.[0] : undefined;
  if (foreign === undefined) return source;
  throw new JjzError(`cannot read ${path}: jjz does not read ${foreign} files; if it is Staccato, add --from staccato`);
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

function decoded(bytes: Uint8Array, name: string): Source {
  const { text, isLegacy } = decodeText(bytes, name === '<stdin>' ? 'standard input' : name);
  if (isLegacy) say(`${printable(name)}: note: this is not UTF-8, so it is read as Windows-1252`);
  return { name, text };
}

export function parseOptions({ name }: Source, { dialect, lenient, strict }: SourceFlags): ParseOptions {
  return { file: name, dialect, lenient, strict };
}

/** Runs `action`, and shows the diagnostics of a JjzError that it throws. */
function reportingErrors<Result>({ text }: Source, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof JjzError) || error.diagnostics.length === 0) throw error;
    sayDiagnostics(error.diagnostics, text);
    throw new AlreadyReported();
  }
}

/** Compiles a source and shows its warnings. */
export function compileSource(source: Source, flags: SourceFlags): Score {
  const score = reportingErrors(source, () => compile(source.text, parseOptions(source, flags)));
  sayDiagnostics(score.warnings, source.text);
  if (score.size === 0) say(`${printable(source.name)}: note: there is no music in it`);
  return score;
}
