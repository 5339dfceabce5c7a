import { DEFAULT_TEMPO } from '../theory/tempos.js';
import { QUARTER } from '../theory/time.js';
import { type EventTable, Kind } from './event-table.js';
import { lastAtOrBefore } from './rows.js';

interface Stretch {
  readonly time: number;
  readonly seconds: number;
  readonly bpm: number;
}

/** Converts between a score's units and seconds. */
export class TempoMap {
  private readonly stretches: [Stretch, ...Stretch[]] = [{ time: 0, seconds: 0, bpm: DEFAULT_TEMPO }];

  constructor(table: EventTable) {
    for (const row of table.ofKind(Kind.Tempo)) {
      const time = table.timeAt(row);
      this.stretches.push({ time, seconds: this.secondsAt(time), bpm: table.lengthAt(row) });
    }
  }

  timeAt(seconds: number): number {
    const stretch = lastAtOrBefore(this.stretches, seconds, (other) => other.seconds);
    return stretch.time + Math.round((((seconds - stretch.seconds) * stretch.bpm) / 60) * QUARTER);
  }

  secondsAt(time: number): number {
    const stretch = lastAtOrBefore(this.stretches, time, (other) => other.time);
    return stretch.seconds + (((time - stretch.time) / QUARTER) * 60) / stretch.bpm;
  }
}
