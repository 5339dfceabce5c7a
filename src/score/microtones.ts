import type { ParseContext } from '../listeners/parser-listener.js';
import { WHEEL_CENTER } from '../theory/pitch.js';
import { type EventTable, Kind } from './event-table.js';
import { sortBy } from './rows.js';

/** Bends the wheel for each of `notes`, which lie between two keys, and releases it at the note's end. */
export function addMicrotoneBends(table: EventTable, notes: readonly number[], warn: ParseContext['warn']): void {
  const addBend = (note: number, time: number, value: number, isReset: boolean): void => {
    const { start, end } = table.spanAt(note);
    const row = table.add(Kind.Bend, time, table.lane[note] ?? 0, start, end);
    table.a[row] = value & 127;
    table.b[row] = value >> 7;
    table.c[row] = isReset ? 1 : 2;
  };
  /** For each voice, the bent note that ends last so far. */
  const latest = new Map<number, number>();
  for (const note of sortBy(Uint32Array.from(notes), table.time)) {
    const earlier = latest.get(table.voiceAt(note));
    if (
      earlier !== undefined &&
      table.endAt(earlier) > table.timeAt(note) &&
      table.bend[earlier] !== table.bend[note]
    ) {
      warn('this frequency overlaps another, and a voice has only one pitch wheel', {
        span: table.spanAt(note),
        hint: 'put them in different voices',
      });
    }
    if (earlier === undefined || table.endAt(note) > table.endAt(earlier)) latest.set(table.voiceAt(note), note);
    addBend(note, table.timeAt(note), WHEEL_CENTER + (table.bend[note] ?? 0), false);
    addBend(note, table.endAt(note), WHEEL_CENTER, true);
  }
}
