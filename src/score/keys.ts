import { MOST_SHARPS } from '../theory/keys.js';
import { type EventTable, Kind } from './event-table.js';
import { lastAtOrBefore } from './rows.js';

interface KeyChange {
  readonly time: number;
  readonly sharps: number;
  readonly minor: boolean;
}

/** A function that gives the key in force at a time. */
export function keyFinder(table: EventTable): (time: number) => KeyChange {
  const keys: [KeyChange, ...KeyChange[]] = [{ time: 0, sharps: 0, minor: false }];
  for (const row of table.ofKind(Kind.Key)) {
    keys.push({ time: table.timeAt(row), sharps: (table.a[row] ?? 0) - MOST_SHARPS, minor: table.b[row] === 1 });
  }
  const timeOf = ({ time }: KeyChange): number => time;
  return (time) => lastAtOrBefore(keys, time, timeOf);
}
