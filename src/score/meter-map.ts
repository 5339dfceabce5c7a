import { lastAtOrBefore } from '../theory/search.js';
import { WHOLE } from '../theory/time.js';
import { type EventTable, Kind } from './event-table.js';

/** A run of bars in one meter. */
export interface MeterStretch {
  readonly time: number;
  /** Where its first bar would start if it were full: before `time` for a pickup. */
  readonly origin: number;
  /** The number of that bar. A pickup is bar 0. */
  readonly firstBar: number;
  readonly numerator: number;
  readonly denominator: number;
  readonly barLength: number;
  /** False for the 4/4 that holds until the music gives a meter. */
  readonly isGiven: boolean;
}

/** Where the bars of a score fall. A new meter starts a new bar, and a short first bar is a pickup. */
export class MeterMap {
  readonly stretches: [MeterStretch, ...MeterStretch[]] = [
    { time: 0, origin: 0, firstBar: 1, numerator: 4, denominator: 4, barLength: WHOLE, isGiven: false },
  ];

  constructor(table: EventTable) {
    const meters = [...table.ofKind(Kind.Meter)];
    const meterAt = (row: number): Pick<MeterStretch, 'numerator' | 'denominator' | 'barLength' | 'isGiven'> => {
      const [numerator, denominator] = [Math.max(1, table.a[row] ?? 4), 2 ** (table.b[row] ?? 2)];
      return { numerator, denominator, barLength: (WHOLE * numerator) / denominator, isGiven: true };
    };
    const opening = meters.findLast((row) => table.timeAt(row) === 0);
    const first = { ...this.stretches[0], ...(opening === undefined ? {} : meterAt(opening)) };
    const pickup = firstBarLine(table) ?? Infinity;
    this.stretches[0] = pickup < first.barLength ? { ...first, origin: pickup - first.barLength, firstBar: 0 } : first;
    for (const row of meters) {
      const time = table.timeAt(row);
      if (time > 0) this.stretches.push({ time, origin: time, firstBar: this.barAt(time - 1) + 1, ...meterAt(row) });
    }
  }

  stretchAt(time: number): MeterStretch {
    return lastAtOrBefore(this.stretches, time, (stretch) => stretch.time);
  }

  /** The number of the bar that `time` is in. */
  barAt(time: number): number {
    const { origin, firstBar, barLength } = this.stretchAt(time);
    return firstBar + Math.floor((time - origin) / barLength);
  }

  startOfBar(bar: number): number {
    const { time, origin, firstBar, barLength } = lastAtOrBefore(this.stretches, bar, (stretch) => stretch.firstBar);
    return Math.max(time, origin + (bar - firstBar) * barLength);
  }

  /** How far into its bar `time` is. */
  offsetAt(time: number): number {
    const { origin, barLength } = this.stretchAt(time);
    return (time - origin) % barLength;
  }
}

/** A `:|` is left out, as it may stand inside a bar. */
function firstBarLine(table: EventTable): number | undefined {
  for (let row = 0; row < table.size; row++) {
    const isBarLine = table.kind[row] === Kind.Bar && table.barStyleAt(row) !== 'repeat-end';
    if (isBarLine && table.timeAt(row) > 0) return table.timeAt(row);
  }
  return undefined;
}
