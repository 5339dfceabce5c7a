import { Slip } from '../diagnostics/slip.js';
import { scaled, WHOLE } from '../theory/time.js';
import type { NoteData, Voicing } from './note-data.js';
import { move } from './resolve.js';
import { tonesOf } from './voicing.js';

const THIRTY_SECOND = WHOLE / 32;

export function trillSize({ length }: NoteData): number {
  return Math.ceil(length / THIRTY_SECOND);
}

/** Thirty-seconds that alternate with the note a tone up. The last is cut to fit. */
export function* trill(note: NoteData, voicing: Voicing | undefined): Generator<NoteData> {
  if (note.isRest || voicing !== undefined) throw new Slip('a trill needs a single note', 'write it as :TRILL(Cq)');
  const size = trillSize(note);
  for (let index = 0; index < size; index++) {
    const step = inTurn(note, index, size, Math.min(THIRTY_SECOND, note.length - index * THIRTY_SECOND));
    if (index % 2 === 1) move(step, 2);
    yield step;
  }
}

/** A chord's notes one after another, sharing its duration. */
export function arpeggio(root: NoteData, voicing: Voicing | undefined): NoteData[] {
  if (voicing === undefined) throw new Slip('an arpeggio needs a chord', 'write it as :AR(Cmajw)');
  return tonesOf(root, voicing).map((tone, index, { length: size }) =>
    inTurn({ ...tone, placement: root.placement }, index, size, scaled(root.length, 1, size)),
  );
}

function inTurn(note: NoteData, index: number, size: number, length: number): NoteData {
  return {
    ...note,
    length,
    hasOwnLength: true,
    placement: index === 0 ? note.placement : note.placement === 'first' ? 'first' : 'melodic',
    endsTie: note.endsTie && index === 0,
    startsTie: note.startsTie && index === size - 1,
  };
}
