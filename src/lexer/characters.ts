/** Patterns for the smallest parts of the language, shared by the word scanner and the lexer. */

/** JavaScript's `\s` is all of Unicode's white space but for U+0085. */
export const SPACE = String.raw`\s\u0085`;
export const LINE_BREAK = String.raw`\r\n\u0085\u2028\u2029`;

/** Word processors turn an apostrophe into one of the curly ones. */
export const APOSTROPHES = "'‘’";

const LETTER = String.raw`a-z_\u00c0-\u167f\u1e00-\u1fff\u3040-\ud7ff`;
export const NAME = String.raw`[${LETTER}][${LETTER}\d-]*`;

export const COMMENT = String.raw`(?://|#(?![^${SPACE}]))[^${LINE_BREAK}]*`;
export const COMMENT_HERE = new RegExp(COMMENT, 'y');

const ANY_SPACE = new RegExp(`[${SPACE}]`);

export function isSpace(code: number): boolean {
  if (code < 128) return code === 32 || (code >= 9 && code <= 13);
  return ANY_SPACE.test(String.fromCharCode(code));
}

export function isLineBreak(code: number): boolean {
  return code === 10 || code === 13 || code === 0x85 || code === 0x2028 || code === 0x2029;
}

export function isDigit(code: number): boolean {
  return code >= 48 && code <= 57;
}

/** Where a match of the sticky `pattern` at `offset` ends, or `offset` if there is none. */
export function skip(pattern: RegExp, text: string, offset: number): number {
  pattern.lastIndex = offset;
  return pattern.test(text) ? pattern.lastIndex : offset;
}

const ENDS_IN_COMMENT = new RegExp(`(?:^|[${SPACE}|])${COMMENT}$`);

/** Whether more text on the same line would be part of a comment. */
export function endsInComment(line: string): boolean {
  return ENDS_IN_COMMENT.test(line);
}
