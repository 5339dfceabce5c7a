import { JjzError } from '../diagnostics/diagnostic.js';
import { quoted } from '../diagnostics/text.js';
import { readLength } from '../notes/read.js';
import { EventTable, Kind } from './event-table.js';
import { Score } from './score.js';

/** The units in a step of the grid, which is a duration such as `s` or `i*`. */
export function gridOf(duration: string): number {
  const grid = readLength(duration);
  if (grid === undefined || !Number.isInteger(grid)) {
    throw new JjzError(
      `cannot quantize to ${quoted(duration)}: give a duration, such as s for sixteenths or i* for triplets`,
    );
  }
  return grid;
}

/** A score with every time moved to the nearest step of a grid. No note gets shorter than one step. */
export function quantize(score: Score, duration: string): Score {
  const grid = gridOf(duration);
  const snap = (time: number): number => Math.round(time / grid) * grid;
  const { table } = score;
  const snapped = new EventTable(table.size);
  let length = 0;
  for (let row = 0; row < table.size; row++) {
    const start = snap(table.timeAt(row));
    const kind = table.kind[row] ?? 0;
    const end = kind > Kind.Rest ? start : Math.max(snap(table.endAt(row)), kind === Kind.Note ? start + grid : start);
    snapped.copy(table, row, start);
    if (kind <= Kind.Rest) snapped.length[row] = end - start;
    length = Math.max(length, end);
  }
  return new Score(snapped, length, { title: score.title, composer: score.composer });
}
