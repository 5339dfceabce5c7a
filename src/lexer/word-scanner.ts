import { afterBracket, UNCLOSED } from './brackets.js';
import { APOSTROPHES, COMMENT_HERE, isLineBreak, isSpace, LINE_BREAK, skip, SPACE } from './characters.js';
import type { Syntax } from './vocabulary.js';

const REST_OF_LINE = new RegExp(`[^${LINE_BREAK}]*`, 'y');
const BARE_TEXT = new RegExp(`(?:[${APOSTROPHES}#]|@#)(?!\\()[^${SPACE}]*`, 'y');
const NAME_OR_INSTRUCTION = new RegExp(`\\[[^[\\]${LINE_BREAK}]{0,80}\\]|\\{[^{}${LINE_BREAK}]{0,1000}\\}`, 'y');
const OPENS_NO_NOTES = new RegExp(`[a-z#${APOSTROPHES}]`, 'i');
const AFTER_BAR = `${APOSTROPHES}#/`;

/** The printable ASCII characters that cannot end a word or open a bracket. */
const ORDINARY = Uint8Array.from({ length: 128 }, (_, code) =>
  Number(code > 32 && !`()[{|#@'`.includes(String.fromCharCode(code))),
);

/**
 * Finds where words start and end, and skips comments. It knows nothing of what words mean:
 * it lets the grammar take a long text a word at a time, and each different word only once.
 */
export class WordScanner {
  start = 0;
  end = 0;
  /** Text before this offset is skipped. */
  private resume = 0;

  /** @param hashComments whether every line that starts with `#` is a comment, as in JFugue's files */
  constructor(
    private readonly text: string,
    private readonly hashComments = false,
  ) {
    const first = text.startsWith('\ufeff') ? 1 : 0;
    if (text.startsWith('#!', first)) this.resume = skip(REST_OF_LINE, text, first);
  }

  /** Moves `start` to the next word, if there is one. */
  findStart(): boolean {
    this.start = this.afterSpace(Math.max(this.end, this.resume));
    return this.start < this.text.length;
  }

  /** Moves `end` to the end of that word. Inside a phrase, a spare `)` is a word of its own. */
  findEnd(insidePhrase: boolean, syntax: Syntax = 'staccato'): void {
    const { text, start } = this;
    // In CFugue, a `(` on its own doubles the speed.
    const standsAlone =
      syntax !== 'staccato' &&
      text[start] === '(' &&
      (start + 1 === text.length || isSpace(text.charCodeAt(start + 1)));
    this.end = standsAlone ? start + 1 : this.afterWord(insidePhrase);
  }

  private afterSpace(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      const after = isSpace(code) ? at + 1 : code === 35 || code === 47 ? this.afterComment(at) : at;
      if (after === at) break;
      at = after;
    }
    return at;
  }

  private afterComment(at: number): number {
    const { text } = this;
    const startsLine = at === 0 || text[at - 1] === '\ufeff' || isLineBreak(text.charCodeAt(at - 1));
    return skip(this.hashComments && startsLine && text[at] === '#' ? REST_OF_LINE : COMMENT_HERE, text, at);
  }

  private afterWord(insidePhrase: boolean): number {
    const { text, start } = this;

    let at = start;
    while (at < text.length) {
      const code = text.charCodeAt(at);
      if (code < 128 && ORDINARY[code] === 1) {
        at++;
        continue;
      }
      if (isSpace(code)) break;
      switch (text[at]) {
        case '|':
          if (++at < text.length && AFTER_BAR.includes(text.charAt(at))) return at;
          break;
        case '[':
        case '{':
          at = Math.max(at + 1, skip(NAME_OR_INSTRUCTION, text, at));
          break;
        case '(': {
          if (text[at - 1] === '=') return at + 1;
          const after = afterBracket(text, at);
          if (after === UNCLOSED) return this.afterUnclosed(at);

          at = after;
          break;
        }
        case ')':
          if (insidePhrase) return Math.max(at, start + 1);
          at++;
          break;
        default: {
          const after = at === start ? skip(BARE_TEXT, text, at) : at;
          if (after > at) return insidePhrase ? this.beforeSpareBracket(after) : after;
          at++;
        }
      }
    }
    return at;
  }

  /** What follows an unclosed lyric or function is no music, and would only give more errors. */
  private afterUnclosed(open: number): number {
    if (open > this.start && OPENS_NO_NOTES.test(this.text.charAt(open - 1)))
      this.resume = skip(REST_OF_LINE, this.text, open);
    return open + 1;
  }

  private beforeSpareBracket(end: number): number {
    let depth = 0;
    for (let at = this.start; at < end; at++) {
      if (this.text[at] === '(') depth++;
      else if (this.text[at] === ')' && --depth < 0) return at;
    }
    return end;
  }
}
