import type { Span } from '../../diagnostics/diagnostic.js';
import { JjzError } from '../../diagnostics/diagnostic.js';
import { didYouMean, nearest } from '../../diagnostics/suggest.js';
import { quoted } from '../../diagnostics/text.js';
import { WordError } from '../../diagnostics/word-error.js';

// The spans of a lead sheet's errors and warnings count from the start of its text.

/** A piece of a lead sheet, with its place. */
export interface Word extends Span {
  readonly text: string;
}

/** A name with what it is given: `B(style=bossa, fill)*2`. */
export interface Call {
  readonly name: Word;
  readonly options: readonly { readonly name: Word; readonly value: Word | undefined }[];
  readonly times: Word | undefined;
}

export function wordsIn({ text, start }: Word, pattern: RegExp): Word[] {
  return [...text.matchAll(pattern)].map(({ 0: found, index }) => ({
    text: found,
    start: start + index,
    end: start + index + found.length,
  }));
}

/** The groups of a pattern that has the `d` flag, or undefined if it does not match. */
export function groupsIn({ text, start }: Word, pattern: RegExp): (Word | undefined)[] | undefined {
  const indices = pattern.exec(text)?.indices;
  return indices
    ?.slice(1)
    .map((range) => range && { text: text.slice(...range), start: start + range[0], end: start + range[1] });
}

/** A count stands after `*`, or after `x` and a space or a bracket. */
const CALL = /[^\s(),*]+\s*(?:\([^()]*\))?(?:\s*(?:\*|(?<=[\s)])x)\s*\d+\b)?|[^\s,]/g;

export function callsIn(line: Word): Word[] {
  return wordsIn(line, CALL);
}

export function readCall(word: Word): Call {
  const [name, inside, times] = groupsIn(word, /^([^\s(),*]+)\s*(?:\(([^()]*)\))?\s*(?:[*x]\s*(\d+))?$/d) ?? [];
  if (name === undefined)
    throw new WordError(
      `cannot read ${quoted(word.text)} here`,
      'write a name, and its options in brackets: B(style=bossa, fill)',
      word,
    );
  const options = (inside === undefined ? [] : wordsIn(inside, /[^\s,](?:[^,]*[^\s,])?/g)).map((option) => {
    const [label, value] = groupsIn(option, /^([^\s=:]+)(?:\s*[=:]\s*([^=]+))?$/d) ?? [];
    if (label === undefined)
      throw new WordError(`cannot read ${quoted(option.text)}`, 'write name=value, with commas between them', option);
    return { name: label, value };
  });
  return { name, options, times };
}

export function unknown(noun: string, word: Word, known: readonly string[]): WordError {
  return new WordError(
    `unknown ${noun} ${quoted(word.text)}`,
    didYouMean(nearest(word.text, known)) ?? `there are ${known.slice(0, 20).join(', ')}`,
    word,
  );
}

/** @param name what is blamed if there is no value */
export function wholeNumberIn(name: Word, value: Word | undefined, least: number, most: number): number {
  const number = /^[+-]?\d+$/.test(value?.text ?? '') ? Number(value?.text) : NaN;
  if (number >= least && number <= most) return number;
  const fault = value === undefined ? 'needs a number' : `cannot be ${quoted(value.text)}`;
  throw new WordError(`${name.text} ${fault}`, `it must be a whole number from ${least} to ${most}`, value ?? name);
}

export function switchIn(name: Word, value: Word | undefined): boolean {
  if (value === undefined || /^(?:on|yes|true)$/i.test(value.text)) return true;
  if (/^(?:off|no|false)$/i.test(value.text)) return false;
  throw new WordError(`${name.text} cannot be ${quoted(value.text)}`, `write ${name.text}, or ${name.text}=off`, value);
}

/** Gives the error of a function that knows no places the place of a word. */
export function placed<Result>(word: Word, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof JjzError)) throw error;
    const cut = error.message.lastIndexOf(': ');
    throw new WordError(error.message.slice(0, cut), error.message.slice(cut + 2), word);
  }
}
