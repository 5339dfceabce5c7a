import type { PitchMarks, Statement, Timing } from './tree.js';

export const NO_TIMING: Timing = {
  terms: [],
  endsTie: false,
  startsTie: false,
  tuplet: undefined,
  attacks: [],
  decays: [],
};

/** A statement of a group or a broken chord, as if the closing marks and timing were written after it. */
export function append(statement: Statement, marks: PitchMarks | undefined, timing: Timing): Statement {
  if (statement.kind === 'chordTone') return { ...statement, timing: appendTiming(statement.timing, timing) };
  if (statement.kind !== 'note') return statement;
  const note = { ...statement, timing: appendTiming(statement.timing, timing) };
  return marks === undefined || note.root.kind === 'rest' ? note : { ...note, marks: appendMarks(note.marks, marks) };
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
