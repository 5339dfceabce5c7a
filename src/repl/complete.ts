import { FUNCTION_NAMES } from '../lexer/functions.js';
import { STACCATO_CHORDS } from '../theory/chords.js';
import { CONTROLLERS } from '../theory/controllers.js';
import { DRUMS, VOICES } from '../theory/drums.js';
import { INSTRUMENTS } from '../theory/instruments.js';
import { TEMPOS } from '../theory/tempos.js';

/** What a name may follow, the names, and what closes one. `text` is the music so far. */
type Context = readonly [lead: RegExp, names: (text: string) => string[], closing: string];

const definedIn = (text: string, pattern: RegExp): string[] =>
  Array.from(text.matchAll(pattern), ([, name = '']) => name);

const CONTEXTS: readonly Context[] = [
  [/^I\[/i, () => INSTRUMENTS.names(), ']'],
  [/^T\[/i, () => TEMPOS.names(), ']'],
  [/^V\[/i, () => VOICES.names(), ']'],
  [/^X\[/i, () => CONTROLLERS.names(), ']='],
  [/^:(?:CON|CE|CONTROLLER)\(/i, () => CONTROLLERS.names(), ','],
  [/^.*\[/, (text) => [...DRUMS.names(), ...definedIn(text, /\$([\w-]+)=(?!\()/g)], ']'],
  [/^:/, () => [...FUNCTION_NAMES.keys()], '('],
  [/^\$/, (text) => definedIn(text, /\$([\w-]+)=\(/g), ''],
  [/^@#/, (text) => definedIn(text, /(?:^|\s)#([^\s(]\S*)/g), ''],
  [/^(?:.*[+_(])?[A-G][#b]?\d?/i, () => [...STACCATO_CHORDS.keys()].map((name) => name.toLowerCase()), ''],
];

/** The words that an unfinished word may become. */
export function completions(word: string, text: string): string[] {
  for (const [lead, names, closing] of CONTEXTS) {
    const before = lead.exec(word)?.[0];
    if (before === undefined) continue;
    const typed = word.slice(before.length).toUpperCase();
    const fitting = names(text).filter((name) => name.toUpperCase().startsWith(typed));
    return [...new Set(fitting)].sort().map((name) => before + name + closing);
  }
  return [];
}
