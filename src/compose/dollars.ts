import { JjzError } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/text.js';
import { decorated } from './tokens.js';

/**
 * A sequence such as `$0q $1+$2 $!h` with its dollars filled in.
 * @param whole the words that `$!` stands for, each of which takes what is written after it
 */
export function fillDollars(sequence: string, candidates: readonly string[], whole: readonly string[]): string {
  return sequence.replace(/\$(\d+|[!_])([^\s+_$|)]*)/g, (_, pick: string, ending: string) => {
    const picked = /\d/.test(pick) ? candidates.slice(Number(pick), Number(pick) + 1) : whole;
    if (picked.length === 0)
      throw new JjzError(`${quoted(sequence)} asks for $${pick}, and there are only $0 to $${candidates.length - 1}`);
    return picked.map((word) => decorated(word, ending)).join(' ');
  });
}
