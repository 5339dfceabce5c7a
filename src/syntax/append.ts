import type { Span } from '../diagnostics/diagnostic.js';
import { type Mark, typeOfMark } from '../theory/marks.js';
import {
  type ChordToneSyntax,
  type Endings,
  type Join,
  NO_MODIFIERS,
  type NoteSyntax,
  type PitchModifiers,
  type SplicedNote,
  type Statement,
  type Timing,
} from './tree.js';

/** A note with other parts. All notes are made with one order of fields, which keeps them fast. */
export function rewritten(
  note: NoteSyntax,
  modifiers: PitchModifiers,
  timing: Timing,
  join = note.join,
  marks = note.marks,
): NoteSyntax {
  return { kind: 'note', start: note.start, end: note.end, join, root: note.root, modifiers, timing, marks };
}

/** What follows a group's bracket, or a broken chord's second colon. */
export interface Ending {
  readonly span: Span;
  readonly modifiers: PitchModifiers;
  readonly timing: Timing;
}

/** The statements of a word are its own while it is read, so they are changed in place. */
type Unfinished<Syntax> = { -readonly [Field in keyof Syntax]: Syntax[Field] };

/** Gives a bracket's marks to each of its notes, from `first` on, but a slur to the first and the last. */
export function appendMarks(statements: readonly Unfinished<Statement>[], first: number, marks: readonly Mark[]): void {
  const [slurStart, slurEnd] = endsOfSlur(statements, first);
  const marksAt = (index: number, isOfRest: boolean): Mark[] =>
    marks.flatMap((mark): Mark | [] => {
      if (mark.name === 'slur') return index === slurStart ? mark : index === slurEnd ? { name: '/slur' } : [];
      if (mark.name === '/slur') return index === slurEnd ? mark : [];
      const { role } = typeOfMark(mark);
      return isOfRest && role !== 'fermata' && role !== 'gap' ? [] : mark;
    });
  const [forNotes, forRests] = [marksAt(NaN, false), marksAt(NaN, true)];
  const onNote = rememberingLast((own: readonly Mark[]) => joined(own, forNotes));
  const onRest = rememberingLast((own: readonly Mark[]) => joined(own, forRests));
  for (let index = first; index < statements.length; index++) {
    const statement = statements[index] as Unfinished<Statement>;
    if (!hasMarks(statement)) continue;
    if (index === slurStart || index === slurEnd) statement.marks = joined(statement.marks, marksAt(index, false));
    else statement.marks = (isRest(statement) ? onRest : onNote)(statement.marks);
  }
}

/** Appends an ending to the statements from `first` on. */
export function appendEnding(statements: Unfinished<Statement>[], first: number, ending: Ending): void {
  const { span, modifiers, timing } = ending;
  let own: Timing | undefined;
  let appended = timing;
  const endingsAfter = rememberingLast((earlier: Endings | undefined): Endings => ({ span, earlier }));
  for (let index = first; index < statements.length; index++) {
    const statement = statements[index] as Unfinished<Statement>;
    if (statement.kind === 'spliced') statement.endings = endingsAfter(statement.endings);
    if (statement.kind !== 'note' && statement.kind !== 'chordTone') continue;
    if (statement.timing !== own) appended = appendTiming((own = statement.timing), timing, span);
    if (statement.kind === 'chordTone' || (modifiers === NO_MODIFIERS && timing.tuplet === undefined)) {
      statement.timing = appended;
      continue;
    }

    const addsModifiers = modifiers !== NO_MODIFIERS && statement.root.kind !== 'rest';
    // Most endings only fill parts that the note has left empty. Any other may change how the note itself is read.
    if ((addsModifiers && !isBare(statement, modifiers)) || (statement.timing.tuplet && timing.tuplet)) {
      const { start, end, join, marks } = statement;
      statements[index] = { kind: 'spliced', start, end, join, endings: endingsAfter(statement.timing.endings), marks };
      continue;
    }
    const { alteration } = statement.modifiers;
    if (addsModifiers) statement.modifiers = alteration === undefined ? modifiers : { ...modifiers, alteration };
    statement.timing = appended;
  }
}

/** Neighbours are often alike, and then share one result. */
function rememberingLast<From, To>(make: (from: From) => To): (from: From) => To {
  let lastFrom: From | undefined;
  let last: To | undefined;
  return (from) => (last !== undefined && from === lastFrom ? last : (last = make((lastFrom = from))));
}

function joined<Item>(own: readonly Item[], added: readonly Item[]): readonly Item[] {
  return added.length === 0 ? own : own.length === 0 ? added : own.concat(added);
}

function hasMarks(statement: Statement): statement is Unfinished<NoteSyntax | ChordToneSyntax | SplicedNote> {
  return statement.kind === 'note' || statement.kind === 'chordTone' || statement.kind === 'spliced';
}

function isRest(statement: Statement): boolean {
  return statement.kind === 'note' && statement.root.kind === 'rest';
}

/** The indexes of the first note, and of the last that comes after another in time. */
function endsOfSlur(statements: readonly Statement[], from: number): [number, number] {
  const noteAt = (index: number): { readonly join: Join } | undefined => {
    const statement = statements[index] as Statement;
    return hasMarks(statement) && !isRest(statement) ? statement : undefined;
  };
  let [first, last] = [from, statements.length - 1];
  while (first < statements.length && noteAt(first) === undefined) first++;
  while (last > first && (noteAt(last)?.join ?? 'harmonic') === 'harmonic') last--;
  return [first, Math.max(first, last)];
}

function isBare({ root, modifiers, timing }: NoteSyntax, added: PitchModifiers): boolean {
  const { alteration, octave, interval, chord, inversion } = modifiers;
  const { terms, attacks, decays, tuplet, endsTie } = timing;
  const hasTiming = terms.length + attacks.length + decays.length > 0 || tuplet !== undefined || endsTie;
  const hasModifiers = (octave ?? interval ?? chord ?? inversion) !== undefined;
  return (
    root.kind === 'letter' &&
    !hasTiming &&
    !hasModifiers &&
    (alteration === undefined || added.alteration === undefined)
  );
}

function appendTiming(own: Timing, added: Timing, span: Span): Timing {
  const [last, first] = [own.terms.at(-1), added.terms[0]];
  const dotsLast = last !== undefined && first !== undefined && first.units === undefined;
  // After a duration, a dash starts a tie, though on its own it would end one.
  const dashFollowsLength = added.endsTie && last !== undefined && first === undefined;
  return {
    terms: dotsLast
      ? [...own.terms.slice(0, -1), { ...last, dots: last.dots + first.dots }]
      : joined(own.terms, added.terms),
    endsTie: own.endsTie || (added.endsTie && !dashFollowsLength),
    startsTie: own.startsTie || added.startsTie || dashFollowsLength,
    tuplet: own.tuplet ?? added.tuplet,
    attacks: joined(own.attacks, added.attacks),
    decays: joined(own.decays, added.decays),
    isOutOfOrder: own.isOutOfOrder || added.isOutOfOrder,
    endings: { span, earlier: own.endings },
  };
}
