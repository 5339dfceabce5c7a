import { EventTable, Kind } from './event-table.js';
import { addMicrotoneBends } from './microtones.js';
import { Score } from './score.js';

/** What is in force for a voice, as opposed to what happens once. */
const LASTING = new Set<number>([Kind.Program, Kind.Controller, Kind.Bend, Kind.Pressure, Kind.Tempo]);

/**
 * What has been added to the end of a text, on its own and starting at once, under the tempo,
 * instruments and controllers that were written last before it.
 * @param before the score of the text without the addition
 */
export function audition(score: Score, before: Score): Score {
  const { table } = score;
  const firstNew = before.table.select((_, row) => !before.table.isOfMicrotone(row)).length;
  // A tie makes an earlier note longer, and then it is heard again, whole.
  const isNew = (kind: number, row: number): boolean =>
    row >= firstNew || (kind === Kind.Note && table.lengthAt(row) !== before.table.lengthAt(row));
  const rows = table.select((kind, row) => !table.isOfMicrotone(row) && (isNew(kind, row) || LASTING.has(kind)));
  const timed = rows.filter((row) => (table.kind[row] ?? 0) <= Kind.Rest);
  const start = timed.reduce((earliest, row) => Math.min(earliest, table.timeAt(row)), Infinity);
  const length = timed.reduce((longest, row) => Math.max(longest, table.endAt(row) - start), 0);

  const alone = new EventTable(rows.length);
  const microtones: number[] = [];
  for (const source of rows) {
    const time = !isNew(table.kind[source] ?? 0, source)
      ? 0
      : Math.min(length, Math.max(0, table.timeAt(source) - start));
    const row = alone.copy(table, source, time);
    if (alone.bend[row] !== 0) microtones.push(row);
  }
  addMicrotoneBends(alone, microtones, () => undefined);
  return new Score(alone, length, {});
}
