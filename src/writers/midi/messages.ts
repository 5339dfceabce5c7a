import { type EventTable, Kind, VOICES } from '../../score/event-table.js';
import { joinRows, sortBy } from '../../score/rows.js';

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

/** The format has no end to time, but its readers count ticks in 32 bits. */
export const LATEST_TICK = 2 ** 31 - 2;
const NEVER = LATEST_TICK + 1;

/**
 * Puts the rows of a score in the order in which MIDI must send them. At one tick, releases come
 * before settings and settings before strikes. A key is never down twice: where notes overlap on
 * it, it is struck again for the later one and held until the last has ended.
 */
export class MessageOrder {
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  private readonly attacks: Uint8Array;

  constructor(
    private readonly table: EventTable,
    private readonly unitsPerTick: number,
  ) {
    this.starts = new Int32Array(table.size);
    this.ends = new Int32Array(table.size);
    this.attacks = table.b.slice(0, table.size);
  }

  tickOf(time: number): number {
    return Math.floor(time / this.unitsPerTick + 0.5);
  }

  /** Sends the messages of `rows`, which are in the order they were written. */
  send(rows: Uint32Array, sink: MessageSink): void {
    const { notes, settings } = this.sortOut(rows);
    const strikes = this.withoutOverlaps(sortBy(notes, this.starts));
    this.merge(sortBy(strikes.slice(), this.ends), sortBy(settings, this.starts), strikes, sink);
  }

  /** Rounds the times of the rows that MIDI has a message for, and parts the notes from the rest. */
  private sortOut(rows: Uint32Array): { notes: Uint32Array; settings: Uint32Array } {
    const { table, starts, ends } = this;
    const notes = new Uint32Array(rows.length);
    const [bendEnds, settings]: [number[], number[]] = [[], []];
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] ?? 0;
      const kind = table.kind[row] ?? 0;
      const start = this.tickOf(table.timeAt(row));
      starts[row] = start;
      // MIDI takes a strike with an attack of 0 for a release, so such a note is left out.
      if (kind === Kind.Note && table.b[row] !== 0) {
        // A note of no ticks would be released before it is struck, and stick.
        ends[row] = Math.max(start + 1, this.tickOf(table.endAt(row)));
        notes[count++] = row;
      } else if (kind > Kind.Bar) {
        (table.endsMicrotone(row) ? bendEnds : settings).push(row);
      }
    }
    // The end of one microtone's bend comes first, or it would undo the start of the next.
    return { notes: notes.subarray(0, count), settings: joinRows(bendEnds, settings) };
  }

  private withoutOverlaps(strikes: Uint32Array): Uint32Array {
    const { starts, ends, attacks, table } = this;
    const lastOnKey = new Int32Array(VOICES * 128).fill(-1);
    let count = 0;
    for (let at = 0; at < strikes.length; at++) {
      const row = strikes[at] ?? 0;
      const key = table.voiceAt(row) * 128 + (table.a[row] ?? 0);
      const earlier = lastOnKey[key] ?? -1;
      if (earlier >= 0 && (ends[earlier] ?? 0) > (starts[row] ?? 0)) {
        const end = Math.max(ends[earlier] ?? 0, ends[row] ?? 0);
        if (starts[earlier] === starts[row]) {
          ends[earlier] = end;
          attacks[earlier] = Math.max(attacks[earlier] ?? 0, attacks[row] ?? 0);
          continue;
        }
        ends[earlier] = starts[row] ?? 0;
        ends[row] = end;
      }
      lastOnKey[key] = row;
      strikes[count++] = row;
    }
    return strikes.subarray(0, count);
  }

  private merge(releases: Uint32Array, settings: Uint32Array, strikes: Uint32Array, sink: MessageSink): void {
    const { starts, ends, attacks, table } = this;
    let release = 0;
    let setting = 0;
    let strike = 0;
    while (release < releases.length || setting < settings.length) {
      const releaseAt = tickAt(releases, release, ends);
      const settingAt = tickAt(settings, setting, starts);
      const strikeAt = tickAt(strikes, strike, starts);
      if (releaseAt <= settingAt && releaseAt <= strikeAt) {
        const row = releases[release++] ?? 0;
        sink.message(releaseAt, Status.NoteOff + table.voiceAt(row), table.a[row] ?? 0, table.c[row] ?? 0);
      } else if (settingAt <= strikeAt) {
        this.sendSetting(settings[setting++] ?? 0, settingAt, sink);
      } else {
        const row = strikes[strike++] ?? 0;
        sink.message(strikeAt, Status.NoteOn + table.voiceAt(row), table.a[row] ?? 0, attacks[row] ?? 0);
      }
    }
  }

  private sendSetting(row: number, tick: number, sink: MessageSink): void {
    const { table } = this;
    const status = STATUS_OF_KIND.get(table.kind[row] ?? 0);
    if (status === undefined) sink.other(tick, row);
    else sink.message(tick, status + table.voiceAt(row), table.a[row] ?? 0, table.b[row] ?? 0);
  }
}

function tickAt(rows: Uint32Array, index: number, ticks: Int32Array): number {
  return index < rows.length ? (ticks[rows[index] ?? 0] ?? 0) : NEVER;
}
