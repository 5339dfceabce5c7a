import { scoreFrom } from '../score/builder.js';
import { Score } from '../score/score.js';
import { type Music, type ParseOptions, StaccatoParser } from './staccato-parser.js';

export interface CompileOptions extends ParseOptions {
  /** The parser to read with, for its chords, functions, replacements and dictionary. */
  readonly parser?: StaccatoParser;
}

/**
 * Turns Staccato into a Score, ready for any writer.
 * @throws JjzError with every error found
 * @example toMidi(compile('V0 I[Piano] Cmaj7w'))
 */
export function compile(music: Music, { parser = new StaccatoParser(), ...options }: CompileOptions = {}): Score {
  return scoreFrom((builder) => {
    try {
      return parser.addParserListener(builder).parse(music, options);
    } finally {
      parser.removeParserListener(builder);
    }
  });
}

/** For the functions that take either. */
export function scoreOf(music: Music | Score, parser?: StaccatoParser): Score {
  return music instanceof Score ? music : compile(music, { parser });
}
