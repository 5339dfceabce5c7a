import { type EventTable, Kind, VOICES } from '../../score/event-table.js';
import { filterRows, joinRows, sortBy } from '../../score/rows.js';

export const Status = {
  NoteOff: 0x80,
  NoteOn: 0x90,
  KeyPressure: 0xa0,
  Controller: 0xb0,
  Program: 0xc0,
  Pressure: 0xd0,
  Bend: 0xe0,
} as const;

const STATUS_OF_KIND = new Map<number, number>([
  [Kind.KeyPressure, Status.KeyPressure],
  [Kind.Controller, Status.Controller],
  [Kind.Program, Status.Program],
  [Kind.Pressure, Status.Pressure],
  [Kind.Bend, Status.Bend],
]);

export function hasOneDataByte(status: number): boolean {
  return status >= Status.Program && status < Status.Bend;
}

export interface MessageSink {
  /** A channel message; the status has the channel in it. */
  message(tick: number, status: number, first: number, second: number): void;
  /** A row that is no channel message, such as a tempo or a lyric. */
  other(tick: number, row: number): void;
}

/**
 * Puts the rows of a score in the order in which MIDI must send them. At one tick, releases come
 * before settings and settings before strikes. A key is never down twice: where notes overlap on
 * it, it is struck again for the later one and held until the last has ended.
 */
export class MessageOrder {
  private readonly starts: Float64Array;
  private readonly ends: Float64Array;
  private readonly attacks: Uint8Array;

  /** @param tickOf rounds an absolute time in the score's units */
  constructor(
    private readonly table: EventTable,
    tickOf: (time: number) => number,
  ) {
    this.starts = new Float64Array(table.size);
    this.ends = new Float64Array(table.size);
    this.attacks = table.b.slice(0, table.size);
    for (let row = 0; row < table.size; row++) {
      const start = tickOf(table.timeAt(row));
      this.starts[row] = start;
      // A note of no ticks would be released before it is struck, and stick.
      if (table.kind[row] === Kind.Note) this.ends[row] = Math.max(start + 1, tickOf(table.endAt(row)));
    }
  }

  /** Sends the messages of `rows`, which are in the order they were written. Each row may be sent once. */
  send(rows: Uint32Array, sink: MessageSink): void {
    const { starts, ends, table } = this;
    const strikes = this.withoutOverlaps(sortBy(this.soundingNotes(rows), starts));
    const releases = sortBy(strikes.slice(), ends);
    const settings = sortBy(this.settings(rows), starts);
    let [release, setting, strike] = [0, 0, 0];
    while (release < releases.length || setting < settings.length) {
      const releaseAt = release < releases.length ? (ends[releases[release] ?? 0] ?? 0) : Infinity;
      const settingAt = setting < settings.length ? (starts[settings[setting] ?? 0] ?? 0) : Infinity;
      const strikeAt = strike < strikes.length ? (starts[strikes[strike] ?? 0] ?? 0) : Infinity;
      if (releaseAt <= settingAt && releaseAt <= strikeAt) {
        const row = releases[release++] ?? 0;
        sink.message(releaseAt, Status.NoteOff + table.voiceAt(row), table.a[row] ?? 0, table.c[row] ?? 0);
      } else if (settingAt <= strikeAt) {
        this.sendSetting(settings[setting++] ?? 0, settingAt, sink);
      } else {
        const row = strikes[strike++] ?? 0;
        sink.message(strikeAt, Status.NoteOn + table.voiceAt(row), table.a[row] ?? 0, this.attacks[row] ?? 0);
      }
    }
  }

  private sendSetting(row: number, tick: number, sink: MessageSink): void {
    const { table } = this;
    const status = STATUS_OF_KIND.get(table.kind[row] ?? 0);
    if (status === undefined) sink.other(tick, row);
    else sink.message(tick, status + table.voiceAt(row), table.a[row] ?? 0, table.b[row] ?? 0);
  }

  /** MIDI takes a strike with an attack of 0 for a release, so those notes are left out. */
  private soundingNotes(rows: Uint32Array): Uint32Array {
    const { kind, b: attack } = this.table;
    return filterRows(rows, (row) => kind[row] === Kind.Note && attack[row] !== 0);
  }

  /** The end of one microtone's bend comes first, or it would undo the start of the next. */
  private settings(rows: Uint32Array): Uint32Array {
    const { table } = this;
    const all = filterRows(rows, (row) => (table.kind[row] ?? 0) > Kind.Bar);
    return joinRows(
      filterRows(all, (row) => table.endsMicrotone(row)),
      filterRows(all, (row) => !table.endsMicrotone(row)),
    );
  }

  private withoutOverlaps(strikes: Uint32Array): Uint32Array {
    const { starts, ends, attacks, table } = this;
    const lastOnKey = new Int32Array(VOICES * 128).fill(-1);
    return filterRows(strikes, (row) => {
      const key = table.voiceAt(row) * 128 + (table.a[row] ?? 0);
      const earlier = lastOnKey[key] ?? -1;
      if (earlier >= 0 && (ends[earlier] ?? 0) > (starts[row] ?? 0)) {
        const end = Math.max(ends[earlier] ?? 0, ends[row] ?? 0);
        if (starts[earlier] === starts[row]) {
          ends[earlier] = end;
          attacks[earlier] = Math.max(attacks[earlier] ?? 0, attacks[row] ?? 0);
          return false;
        }
        ends[earlier] = starts[row] ?? 0;
        ends[row] = end;
      }
      lastOnKey[key] = row;
      return true;
    });
  }
}
