import type { ParseContext } from '../listeners/parser-listener.js';
import { WHEEL_CENTER } from '../theory/pitch.js';
import type { EventTable } from './event-table.js';
import { Kind } from './kinds.js';

/** Bends the wheel for each note that lies between two keys, and releases it at the note's end. */
export function addMicrotoneBends(table: EventTable, notes: ArrayLike<number> = table.microtones()): void {
  const addBend = (note: number, time: number, value: number, role: 'start' | 'end'): void => {
    const row = table.add(Kind.Bend, time, table.layerIdAt(note), table.spanAt(note));
    table.setValue(row, value);
    table.setMicrotoneRole(row, role);
  };
  for (const note of table.sortByTime(Uint32Array.from(notes))) {
    addBend(note, table.timeAt(note), WHEEL_CENTER + table.bendAt(note), 'start');
    addBend(note, table.endAt(note), WHEEL_CENTER, 'end');
  }
}

/** Warns where notes that need different bends sound together in one voice. */
export function checkMicrotones(table: EventTable, bent: readonly number[], warn: ParseContext['warn']): void {
  if (bent.length === 0) return;
  // For each voice, the plain note and the bent one that end last so far.
  const [latestPlain, latestBent] = [new Map<number, number>(), new Map<number, number>()];
  for (const note of table.ofKind(Kind.Note)) {
    const voice = table.voiceAt(note);
    const clashes = (earlier = note): boolean =>
      table.endAt(earlier) > table.timeAt(note) && table.bendAt(earlier) !== table.bendAt(note);
    if (clashes(latestPlain.get(voice)) || clashes(latestBent.get(voice))) {
      warn('this frequency overlaps another, and a voice has only one pitch wheel', {
        span: table.spanAt(note),
        hint: 'put them in different voices',
      });
    }
    const latest = table.bendAt(note) === 0 ? latestPlain : latestBent;
    if (table.endAt(note) >= table.endAt(latest.get(voice) ?? note)) latest.set(voice, note);
  }
}
