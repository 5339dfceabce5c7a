import { type EventTable, Kind, STATUS_OF_KIND, voiceOf, VOICES } from '../../score/event-table.js';
import { joinRows, sortBy } from '../../score/rows.js';
import { packMessage, Status } from '../../theory/midi.js';

/** MIDI messages in the order in which they are sent. */
export interface MessageList {
  readonly ticks: Int32Array;
  /** A channel message as status << 16 | first << 8 | second; for a tempo, a lyric and the like, ~row. */
  readonly messages: Int32Array;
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
  // By row of the table.
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** A setting's message, or a note's strike. */
  private readonly messages: Int32Array;

  constructor(
    private readonly table: EventTable,
    private readonly unitsPerTick: number,
  ) {
    this.starts = new Int32Array(table.size);
    this.ends = new Int32Array(table.size);
    this.messages = new Int32Array(table.size);
  }

  tickOf(time: number): number {
    return Math.floor(time / this.unitsPerTick + 0.5);
  }

  /** The messages of `rows`, which are in the order they were written. */
  list(rows: Uint32Array): MessageList {
    const notes = new Uint32Array(rows.length);
    const others: number[] = [];
    const count = this.sortOut(rows, notes, others);
    const sorted = sortBy(notes.subarray(0, count), this.starts);
    const strikes = sorted.subarray(0, this.mendOverlaps(sorted));
    const releases = sortBy(strikes.slice(), this.ends);
    const settings = sortBy(this.settings(others), this.starts);
    const size = 2 * strikes.length + settings.length;
    const list = { ticks: new Int32Array(size), messages: new Int32Array(size) };
    this.merge(releases, settings, strikes, list);
    return list;
  }

  /** Parts the notes from the other rows that MIDI has a message for, and returns how many notes there are. */
  private sortOut(rows: Uint32Array, notes: Uint32Array, others: number[]): number {
    const { starts, ends, messages } = this;
    const { kind, time, length, lane, a, b } = this.table;
    let count = 0;
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at] ?? 0;
      const attack = b[row] ?? 0;
      // MIDI takes a strike with an attack of 0 for a release, so such a note is left out.
      if (kind[row] === Kind.Note && attack !== 0) {
        const from = time[row] ?? 0;
        const start = this.tickOf(from);
        starts[row] = start;
        // A note of no ticks would be released before it is struck, and stick.
        ends[row] = Math.max(start + 1, this.tickOf(from + (length[row] ?? 0)));
        messages[row] = packMessage(Status.NoteOn + voiceOf(lane[row] ?? 0), a[row] ?? 0, attack);
        notes[count++] = row;
      } else if ((kind[row] ?? 0) > Kind.Bar) others.push(row);
    }
    return count;
  }

  private settings(rows: readonly number[]): Uint32Array {
    const { table } = this;
    for (const row of rows) {
      const status = STATUS_OF_KIND.get(table.kind[row] ?? 0);
      this.starts[row] = this.tickOf(table.timeAt(row));
      this.messages[row] =
        status === undefined ? ~row : packMessage(status + table.voiceAt(row), table.a[row] ?? 0, table.b[row] ?? 0);
    }
    // The end of one microtone's bend comes first, or it would undo the start of the next.
    return joinRows(
      rows.filter((row) => table.endsMicrotone(row)),
      rows.filter((row) => !table.endsMicrotone(row)),
    );
  }

  /** Moves the strikes that remain to the front, and returns how many they are. */
  private mendOverlaps(strikes: Uint32Array): number {
    const { starts, ends, messages } = this;
    const lastOnKey = new Int32Array(VOICES * 256).fill(-1);
    let count = 0;
    for (let at = 0; at < strikes.length; at++) {
      const row = strikes[at] ?? 0;
      const key = ((messages[row] ?? 0) >> 8) & 0xfff;
      const earlier = lastOnKey[key] ?? -1;
      if (earlier >= 0 && (ends[earlier] ?? 0) > (starts[row] ?? 0)) {
        const end = Math.max(ends[earlier] ?? 0, ends[row] ?? 0);
        if (starts[earlier] === starts[row]) {
          ends[earlier] = end;
          // They differ only in their attacks.
          messages[earlier] = Math.max(messages[earlier] ?? 0, messages[row] ?? 0);
          continue;
        }
        ends[earlier] = starts[row] ?? 0;
        ends[row] = end;
      }
      lastOnKey[key] = row;
      strikes[count++] = row;
    }
    return count;
  }

  private merge(releases: Uint32Array, settings: Uint32Array, strikes: Uint32Array, list: MessageList): void {
    const { starts, ends, messages } = this;
    const decays = this.table.c;
    let release = 0;
    let setting = 0;
    let strike = 0;
    let releaseAt = tickAt(releases, 0, ends);
    let settingAt = tickAt(settings, 0, starts);
    let strikeAt = tickAt(strikes, 0, starts);
    for (let at = 0; at < list.ticks.length; at++) {
      if (releaseAt <= settingAt && releaseAt <= strikeAt) {
        const row = releases[release++] ?? 0;
        list.ticks[at] = releaseAt;
        list.messages[at] = releaseOf(messages[row] ?? 0, decays[row] ?? 0);
        releaseAt = tickAt(releases, release, ends);
      } else if (settingAt <= strikeAt) {
        list.ticks[at] = settingAt;
        list.messages[at] = messages[settings[setting++] ?? 0] ?? 0;
        settingAt = tickAt(settings, setting, starts);
      } else {
        list.ticks[at] = strikeAt;
        list.messages[at] = messages[strikes[strike++] ?? 0] ?? 0;
        strikeAt = tickAt(strikes, strike, starts);
      }
    }
  }
}

function releaseOf(strike: number, decay: number): number {
  return (Status.NoteOff << 16) | (strike & 0x0fff00) | decay;
}

function tickAt(rows: Uint32Array, index: number, ticks: Int32Array): number {
  return index < rows.length ? (ticks[rows[index] ?? 0] ?? 0) : NEVER;
}
