import type { NoteSyntax, PitchMarks, Statement, Timing } from './tree.js';

/** A note with other marks and timing. All notes are made with one order of fields, which keeps them fast. */
export function rewritten(note: NoteSyntax, marks: PitchMarks, timing: Timing, join = note.join): NoteSyntax {
  return { kind: 'note', start: note.start, end: note.end, join, root: note.root, marks, timing };
}

/** A statement of a group or a broken chord, as if the closing marks and timing were written after it. */
export function append(statement: Statement, marks: PitchMarks | undefined, timing: Timing): Statement {
  if (statement.kind === 'chordTone') return { ...statement, timing: appendTiming(statement.timing, timing) };
  if (statement.kind !== 'note') return statement;
  const keepsMarks = marks === undefined || statement.root.kind === 'rest';
  return rewritten(
    statement,
    keepsMarks ? statement.marks : appendMarks(statement.marks, marks),
    appendTiming(statement.timing, timing),
  );
}

function appendMarks(own: PitchMarks, added: PitchMarks): PitchMarks {
  return {
    alteration: added.alteration === undefined ? own.alteration : (own.alteration ?? 0) + added.alteration,
    octave: own.octave ?? added.octave,
    interval: own.interval ?? added.interval,
    chord: own.chord ?? added.chord,
    inversion: own.inversion ?? added.inversion,
  };
}

function appendTiming(own: Timing, added: Timing): Timing {
  const [last, first] = [own.terms.at(-1), added.terms[0]];
  const dotsLast = last !== undefined && first !== undefined && first.units === undefined;
  // After a duration, a dash starts a tie, though on its own it would end one.
  const dashFollowsLength = added.endsTie && last !== undefined && first === undefined;
  return {
    terms: dotsLast
      ? [...own.terms.slice(0, -1), { ...last, dots: last.dots + first.dots }]
      : [...own.terms, ...added.terms],
    endsTie: own.endsTie || (added.endsTie && !dashFollowsLength),
    startsTie: own.startsTie || added.startsTie || dashFollowsLength,
    tuplet: own.tuplet ?? added.tuplet,
    attacks: [...own.attacks, ...added.attacks],
    decays: [...own.decays, ...added.decays],
  };
}
