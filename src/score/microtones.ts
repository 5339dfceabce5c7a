import type { ParseContext } from '../listeners/parser-listener.js';
import { WHEEL_CENTER } from '../theory/pitch.js';
import { type EventTable, Kind } from './event-table.js';
import { sortBy } from './rows.js';

/**
 * Bends the wheel for each note that lies between two keys, and releases it at the note's end.
 * @param bends steps from the wheel's centre, by the row of the note
 */
export function addMicrotoneBends(
  table: EventTable,
  bends: ReadonlyMap<number, number>,
  warn: ParseContext['warn'],
): void {
  const addBend = (note: number, time: number, value: number, isReset: boolean): void => {
    const { start, end } = table.spanAt(note);
    const row = table.add(Kind.Bend, time, table.lane[note] ?? 0, start, end);
    [table.a[row], table.b[row], table.c[row]] = [value & 127, value >> 7, Number(isReset)];
  };
  /** For each voice, the bent note that ends last so far. */
  const latest = new Map<number, number>();
  for (const note of sortBy(Uint32Array.from(bends.keys()), table.time)) {
    const earlier = latest.get(table.voiceAt(note));
    if (earlier !== undefined && table.endAt(earlier) > table.timeAt(note) && bends.get(earlier) !== bends.get(note)) {
      warn('this frequency overlaps another, and a voice has only one pitch wheel', {
        span: table.spanAt(note),
        hint: 'put them in different voices',
      });
    }
    if (earlier === undefined || table.endAt(note) > table.endAt(earlier)) latest.set(table.voiceAt(note), note);
    addBend(note, table.timeAt(note), WHEEL_CENTER + (bends.get(note) ?? 0), false);
    addBend(note, table.endAt(note), WHEEL_CENTER, true);
  }
}
