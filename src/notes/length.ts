import { WordError } from '../diagnostics/word-error.js';
import type { LengthTerm, List, Several, Timing, TupletSyntax } from '../syntax/tree.js';
import { scaled } from '../theory/time.js';
import { ABOVE_ZERO, anyNumber, wholeNumber } from './numbers.js';
import type { Scope } from './scope.js';

export const DURATION = anyNumber('duration', ABOVE_ZERO, Infinity);
const TUPLET_NUMBER = wholeNumber('tuplet number', 1, 1000);

/** What terms add to a length. Where a dot extends all that is before it, they also multiply it. */
interface Sum {
  readonly added: number;
  readonly addedWithDots: number;
  readonly factor: number;
}

/** How long a note is, in units. */
export function resolveLength({ terms, tuplet }: Timing, scope: Scope): number {
  let length = terms.length === 0 ? scope.length : withTerms(0, terms, scope, scope.dialect.dotsExtendAll);
  if (scope.speed !== 1) length /= 2 ** (scope.speed - 1);
  if (tuplet !== undefined) length = inTuplet(length, tuplet, scope);
  if (length < 1) throw new WordError('this duration is too short', 'the minimum is /0.0000000001');
  return length;
}

function withTerms(before: number, terms: List<LengthTerm>, scope: Scope, dotsExtendAll: boolean): number {
  let length = before;
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index] as List<LengthTerm>[number];
    if ('items' in term) {
      const { added, addedWithDots, factor } = sumOf(term, scope);
      length = dotsExtendAll ? (length === 0 ? 0 : length * factor) + addedWithDots : length + added;
    } else length = withTerm(length, term, scope, dotsExtendAll);
  }
  return length;
}

function sumOf(several: Several<LengthTerm>, scope: Scope): Sum {
  const { items } = several;
  const factorOf = (term: List<LengthTerm>[number]): number =>
    'items' in term ? sumOf(term, scope).factor : 2 - 0.5 ** term.dots;
  return scope.numbers.once(several, () => ({
    added: withTerms(0, items, scope, false),
    addedWithDots: withTerms(0, items, scope, true),
    factor: items.reduce((product, term) => product * factorOf(term), 1),
  }));
}

function withTerm(before: number, { units, dots, count }: LengthTerm, scope: Scope, dotsExtendAll: boolean): number {
  const single = units ?? scope.length;
  const all = before + (count === undefined ? single : scaled(single, scope.numbers.read(count, DURATION)));
  return dots === 0 ? all : all + (dotsExtendAll ? all : single) * (1 - 0.5 ** dots);
}

function inTuplet(length: number, { ratio }: TupletSyntax, { numbers, dialect }: Scope): number {
  if (ratio === undefined) return scaled(length, 2, 3);
  const [first, second] = [numbers.read(ratio[0], TUPLET_NUMBER), numbers.read(ratio[1], TUPLET_NUMBER)];
  return dialect.tupletIsFactor ? scaled(length, first, second) : scaled(length, second, first);
}
