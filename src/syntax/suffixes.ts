import type { Span } from '../diagnostics/diagnostic.js';
import { joined } from '../theory/lists.js';
import {
  type Suffixes,
  type LengthTerm,
  type List,
  NO_MODIFIERS,
  NO_TIMING,
  type NoteSyntax,
  type PitchModifiers,
  type Statement,
  type Timing,
  type Unfinished,
} from './tree.js';

/** A group or a broken chord that has a suffix: what follows its bracket, or its second colon. */
export interface Bracket {
  /** The indexes of its first and its last statement. */
  readonly first: number;
  readonly last: number;
  readonly span: Span;
  readonly modifiers: PitchModifiers;
  readonly timing: Timing;
}

/** The suffix of a bracket and those of all around it, as one. However deep a note is, it then takes one step. */
interface WholeSuffix {
  readonly first: number;
  readonly suffixes: Suffixes;
  readonly modifiers: PitchModifiers;
  readonly timing: Timing;
  /** Whether a dash comes before any duration. After a note's own it starts a tie, and otherwise it ends one. */
  readonly startsWithDash: boolean;
  readonly hasLateModifiers: boolean;
  readonly hasTwoTuplets: boolean;
}

/** Of the lists of a timing that notes share. Any longer one is abridged. */
export const LONGEST_LIST = 8;

/**
 * Appends each bracket's suffix to the statements in it.
 * @param brackets in the order in which they were closed; none is left
 */
export function appendSuffixes(statements: Unfinished<Statement>[], brackets: Bracket[]): void {
  const open: WholeSuffix[] = [];
  let suffix: WholeSuffix | undefined;
  // Neighbours are often alike, and then share one result.
  let own: Timing | undefined;
  let appended = NO_TIMING;
  for (let index = statements.length - 1; brackets.length > 0 || suffix !== undefined; index--) {
    while (brackets.length > 0 && brackets.at(-1)?.last === index) {
      open.push((suffix = wholeSuffix(brackets.pop() as Bracket, suffix)));
      own = undefined;
    }
    if (suffix === undefined) continue;

    const statement = statements[index] as Unfinished<Statement>;
    if (statement.kind === 'note' && mustBeSpliced(statement, suffix)) {
      const { start, end, join, marks } = statement;
      statements[index] = { kind: 'spliced', start, end, join, suffixes: suffix.suffixes, marks };
    } else if (statement.kind === 'note' || statement.kind === 'chordTone') {
      if (statement.timing !== own) appended = appendTiming((own = statement.timing), suffix);
      statement.timing = appended;
      if (statement.kind === 'note' && statement.root.kind !== 'rest')
        statement.modifiers = appendModifiers(statement.modifiers, suffix.modifiers);
    }

    while (suffix?.first === index) {
      open.pop();
      [suffix, own] = [open.at(-1), undefined];
    }
  }
}

function wholeSuffix({ first, span, modifiers, timing }: Bracket, outer: WholeSuffix | undefined): WholeSuffix {
  const hasLength = timing.terms.length > 0;
  const startsWithDash = timing.endsTie && !hasLength;
  const own = abridged(startsWithDash ? { ...timing, endsTie: false } : timing);
  const suffixes = { span, outer: outer?.suffixes, depth: outer === undefined ? 0 : outer.suffixes.depth + 1 };
  if (outer === undefined)
    return { first, suffixes, modifiers, timing: own, startsWithDash, hasLateModifiers: false, hasTwoTuplets: false };
  const whole = appendTiming(own, hasLength ? outer : { ...outer, startsWithDash: false });
  return {
    first,
    suffixes,
    modifiers: appendModifiers(modifiers, outer.modifiers),
    timing: abridged(whole),
    startsWithDash: startsWithDash || (outer.startsWithDash && !hasLength),
    hasLateModifiers: outer.hasLateModifiers || !hasRoomFor(outer.modifiers, modifiers, timing),
    hasTwoTuplets: outer.hasTwoTuplets || (timing.tuplet !== undefined && outer.timing.tuplet !== undefined),
  };
}

/** Most suffixes only fill parts that the note has left empty. Any other may change how the note itself is read. */
function mustBeSpliced({ root, modifiers, timing }: NoteSyntax, suffix: WholeSuffix): boolean {
  if (suffix.hasTwoTuplets || (timing.tuplet !== undefined && suffix.timing.tuplet !== undefined)) return true;
  if (suffix.modifiers === NO_MODIFIERS || root.kind === 'rest') return false;
  return suffix.hasLateModifiers || root.kind !== 'letter' || !hasRoomFor(suffix.modifiers, modifiers, timing);
}

function hasRoomFor(added: PitchModifiers, modifiers: PitchModifiers, timing: Timing): boolean {
  if (added === NO_MODIFIERS) return true;
  const { alteration, octave, interval, chord, inversion } = modifiers;
  const { terms, attacks, decays, tuplet, endsTie } = timing;
  const hasTiming = terms.length + attacks.length + decays.length > 0 || tuplet !== undefined || endsTie;
  const hasModifiers = (octave ?? interval ?? chord ?? inversion) !== undefined;
  return !hasTiming && !hasModifiers && (alteration === undefined || added.alteration === undefined);
}

function appendModifiers(own: PitchModifiers, added: PitchModifiers): PitchModifiers {
  if (added === NO_MODIFIERS) return own;
  return own.alteration === undefined ? added : { ...added, alteration: own.alteration };
}

function appendTiming(own: Timing, { timing: added, startsWithDash, suffixes }: WholeSuffix): Timing {
  const [last, first] = [own.terms.at(-1) as LengthTerm | undefined, added.terms[0] as LengthTerm | undefined];
  const dotsLast = last !== undefined && first !== undefined && first.units === undefined;
  return {
    terms: dotsLast
      ? [...own.terms.slice(0, -1), { ...last, dots: last.dots + first.dots }, ...added.terms.slice(1)]
      : joined(own.terms, added.terms),
    endsTie: own.endsTie || added.endsTie || (startsWithDash && last === undefined),
    startsTie: own.startsTie || added.startsTie || (startsWithDash && last !== undefined),
    tuplet: own.tuplet ?? added.tuplet,
    attacks: joined(own.attacks, added.attacks),
    decays: joined(own.decays, added.decays),
    isOutOfOrder: own.isOutOfOrder || added.isOutOfOrder,
    suffixes,
  };
}

/** The same timing with short lists, for one that many notes will have. */
export function abridged(timing: Timing): Timing {
  const { terms, attacks, decays } = timing;
  if (Math.max(terms.length, attacks.length, decays.length) <= LONGEST_LIST) return timing;
  return { ...timing, terms: shortList(terms), attacks: shortList(attacks), decays: shortList(decays) };
}

function shortList<Item>(list: List<Item>): List<Item> {
  return list.length <= LONGEST_LIST ? list : [...list.slice(0, 1), { items: list.slice(1, -1) }, ...list.slice(-1)];
}
