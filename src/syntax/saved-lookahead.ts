/** What a grammar does for each type of next token, as a text with a character for each. */
export interface Lookahead {
  /** By Chevrotain's key of each OR, OPTION and MANY: the index of what is entered, from `a`, or a space for nothing. */
  readonly choices: Readonly<Record<number, string>>;
  /** By rule: `a` where it can start. */
  readonly starts: Readonly<Record<string, string>>;
}

/** The build puts the lookahead of StaccatoGrammar here: see scripts/save-analysis.ts. */
export const SAVED_LOOKAHEAD = undefined as Lookahead | undefined;
