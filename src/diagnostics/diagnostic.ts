/** A stretch of text, in UTF-16 offsets; `end` is the first offset after it. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export type Severity = 'error' | 'warning';

/** Something wrong with a piece, and where. */
export interface Diagnostic extends Span {
  readonly severity: Severity;
  readonly message: string;
  /** The likely fix. */
  readonly hint?: string;
  readonly file: string;
  /** Counted from 1. It is 0 in a MIDI file, where `start` counts bytes, and for a fault of a whole file. */
  readonly line: number;
  /** Counted from 1. */
  readonly column: number;
}

/** A fault in the user's music or files, as opposed to one in jjz. Its message is ready to show. */
export class JjzError extends Error {
  override readonly name: string = 'JjzError';

  /** @param diagnostics errors and warnings in the order of the text; empty if the fault has no place */
  constructor(
    message: string,
    readonly diagnostics: readonly Diagnostic[] = [],
  ) {
    super(message);
  }
}
